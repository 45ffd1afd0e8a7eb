//! Turns an automaton into the stack machine that parsers run.

use super::{Action, Automaton, ItemId, State};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, RuleId, StateId, TokenId};
use crate::machine::{self, Frame, Goto, Machine, Step};
use crate::set::{RuleSet, TokenSet};
use std::cmp::Reverse;

/// For each rule, the rules that its productions start with, and whether one is the whole production.
type Corners = IdVec<RuleId, Vec<(RuleId, bool)>>;

fn step(action: Action) -> Step {
    match action {
        Action::Shift(target) => Step::Shift(target),
        Action::Reduce(production) => Step::Reduce(production),
        Action::Accept => Step::Accept,
        Action::Error => Step::Error,
    }
}

impl Automaton {
    /// The machine has the same state IDs.
    pub fn machine(&self, grammar: &Grammar) -> Machine {
        let mut corners: Corners = IdVec::filled(Vec::new(), grammar.rules.len());
        for production in grammar.productions.iter() {
            if let Some(&Symbol::Rule(first)) = production.rhs.first() {
                corners[production.lhs].push((first, production.rhs.len() == 1));
            }
        }
        for corners in corners.iter_mut() {
            corners.sort_unstable();
            corners.dedup();
        }
        let has_helps = grammar.productions.iter().any(|production| !production.helps.is_empty());
        let states = self.states.enumerate().map(|(id, state)| {
            let mut kernel = state.kernel.clone();
            kernel.sort_by_key(|&item| Reverse(self.items.dot(item)));
            let (steps, default) = self.steps(id);
            let gotos = self.gotos(state, &kernel, &corners);
            let items = if has_helps { self.closure(grammar, id) } else { Vec::new() };
            let places =
                items.into_iter().filter_map(|item| Some((self.items.production(item)?, self.items.dot(item))));
            let helps = places.filter(|&(id, dot)| grammar.productions[id].has_help_at(dot)).collect();
            let open = kernel.iter().find_map(|&item| self.frame(item));
            machine::State { steps, default, forks: Vec::new(), helps, gotos, open }
        });
        Machine { states: states.collect(), starts: self.starts.clone() }
    }

    /// The machine of `glr`: a cell with a conflict keeps all its actions.
    pub fn forking_machine(&self, grammar: &Grammar) -> Machine {
        let mut machine = self.machine(grammar);
        let uncut =
            self.loops.iter().filter(|endless| endless.meets_conflict).map(|endless| (endless.state, endless.token));
        let mut cells = Vec::from_iter(self.conflicts.iter().map(|cell| (cell.state, cell.token)).chain(uncut));
        cells.sort_unstable();
        cells.dedup();
        for (id, token) in cells {
            let (state, steps) = (&mut machine.states[id], Vec::from_iter(self.cell(id, token).into_iter().map(step)));
            let step = if let [only] = steps[..] { only } else { Step::Fork };
            match state.steps.binary_search_by_key(&token, |&(token, _)| token) {
                Ok(index) => state.steps[index].1 = step,
                Err(index) => state.steps.insert(index, (token, step)),
            }
            state.forks.extend((step == Step::Fork).then_some((token, steps)));
        }
        machine
    }

    fn frame(&self, item: ItemId) -> Option<Frame> {
        Some(Frame { rule: self.items.lhs(item)?, height: self.items.dot(item) as u32 })
    }

    fn steps(&self, id: StateId) -> (Vec<(TokenId, Step)>, Step) {
        let state = &self.states[id];
        let decided: TokenSet = state.decided.iter().map(|&(token, _)| token).collect();
        let undisputed = state
            .reductions
            .iter()
            .map(|each| (each.production, each.lookahead.difference(&decided)))
            .collect::<Vec<_>>();

        // A state that shifts `error` must see the error itself, or recovery would start too far down the stack.
        let may_default = !self.may_loop.contains(id) && state.shift(TokenId::ERROR).is_none();
        let counts = undisputed.iter().map(|(production, tokens)| {
            let won = state.decided.iter().filter(|&&(_, action)| action == Action::Reduce(*production)).count();
            (tokens.len() + won, Reverse(*production))
        });
        let commonest = counts.max().filter(|&(count, _)| may_default && count > 0);
        let default = commonest.map_or(Step::Error, |(_, Reverse(production))| Step::Reduce(production));

        let mut steps = Vec::with_capacity(state.shifts.len());
        if state.accepts && !decided.contains(TokenId::END) {
            steps.push((TokenId::END, Step::Accept));
        }
        for &(token, target) in &state.shifts {
            if !decided.contains(token) {
                steps.push((token, Step::Shift(target)));
            }
        }
        let in_order = steps.len();
        for (production, tokens) in undisputed.iter().filter(|&&(production, _)| Step::Reduce(production) != default) {
            steps.extend(tokens.iter().map(|token| (token, Step::Reduce(*production))));
        }
        for &(token, action) in &state.decided {
            if step(action) != default {
                steps.push((token, step(action)));
            }
        }
        if steps.len() > in_order {
            steps.sort_by_key(|&(token, _)| token.0);
        }
        (steps, default)
    }

    /// `kernel` has the longest item first. An item that a rule can end is its parent before any that it cannot.
    fn gotos(&self, state: &State, kernel: &[ItemId], corners: &Corners) -> Vec<Goto> {
        let mut gotos = state
            .gotos
            .iter()
            .map(|&(rule, target)| Goto { rule, target, parent: None, nests: false })
            .collect::<Vec<_>>();
        let mut assigned = RuleSet::new();
        for nests in [false, true] {
            let mut seen = RuleSet::new();
            for &item in kernel {
                let (Some(Symbol::Rule(expected)), Some(parent)) = (self.items.next(item), self.frame(item)) else {
                    continue;
                };
                if !nests && self.items.next(item.advanced()).is_some() {
                    continue;
                }
                let mut pending = vec![expected];
                while let Some(rule) = pending.pop() {
                    if !seen.insert(rule) {
                        continue;
                    }
                    if assigned.insert(rule) {
                        let goto = &mut gotos[state.goto_index(rule)];
                        (goto.parent, goto.nests) = (Some(parent), nests);
                    }
                    pending.extend(corners[rule].iter().filter(|&&(_, whole)| whole || nests).map(|&(first, _)| first));
                }
            }
        }
        gotos
    }
}
