//! Finds the cause of a conflict, and an example of it. Every search is bounded by steps.

mod context;
mod derivation;
mod lookahead;
mod stacks;
mod unify;

pub use derivation::{Derivation, Shortest, Step, Subtree};
pub use lookahead::MAX_LOOKAHEAD;

use crate::analysis::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, StateId, TokenId};
use crate::lr::{Automaton, ItemId, Witness, Witnesses};
use crate::set::RuleSet;
use stacks::Stacks;
use std::cell::OnceCell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The two readings derive the same symbols from the same rule.
    Ambiguous,
    /// This many tokens of lookahead tell the readings apart.
    Lookahead(usize),
    /// No prefix admits both readings: only the algorithm confuses them.
    Artefact,
    /// The search found neither an ambiguity nor a sufficient lookahead.
    Unknown,
}

/// One way to go on at a conflict.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The item that takes the action, and then the items that it is nested in, outwards.
    pub spine: Vec<ItemId>,
    /// As much as it takes to see the conflict.
    pub fragment: Derivation,
    /// From an entry point. An ambiguity has none: its fragment is the whole proof.
    pub whole: Option<Derivation>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub token: TokenId,
    pub cause: Cause,
    /// `None` if no prefix that leads to the conflict has that reading with the token next.
    pub readings: [Option<Reading>; 2],
}

/// Two of the actions in a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clash {
    pub state: StateId,
    pub token: TokenId,
    /// A reduction, or `None` for the shift.
    pub first: Option<ProductionId>,
    pub second: ProductionId,
}

pub struct Searcher<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    /// It has lookaheads by state: LALR(1) or finer.
    pub automaton: &'a Automaton,
    witnesses: Witnesses<'a>,
    starters: IdVec<RuleId, OnceCell<RuleSet>>,
}

impl<'a> Searcher<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        let starters = IdVec::filled(OnceCell::new(), grammar.rules.len());
        Searcher { grammar, sets, automaton, witnesses: Witnesses::new(grammar, sets, automaton), starters }
    }

    /// `rule`, and the rules that it can start with.
    fn starters(&self, rule: RuleId) -> &RuleSet {
        self.starters[rule].get_or_init(|| {
            let (mut starters, mut pending) = (RuleSet::new(), vec![Symbol::Rule(rule)]);
            while let Some(symbol) = pending.pop() {
                if let Symbol::Rule(rule) = symbol
                    && starters.insert(rule)
                {
                    for (_, production) in self.grammar.productions_of(rule) {
                        pending.extend_from_slice(self.sets.leading(&production.rhs));
                    }
                }
            }
            starters
        })
    }

    /// The items that take the first and the second action.
    pub fn items(&self, clash: Clash) -> [Vec<ItemId>; 2] {
        let items = &self.automaton.items;
        let shifts = |&item: &ItemId| match items.next(item) {
            Some(symbol) => symbol == Symbol::Token(clash.token),
            None => clash.token == TokenId::END && items.production(item).is_none(),
        };
        let first = match clash.first {
            Some(production) => vec![items.last(self.grammar, production)],
            None => self.automaton.closure(self.grammar, clash.state).into_iter().filter(shifts).collect::<Vec<_>>(),
        };
        [first, vec![items.last(self.grammar, clash.second)]]
    }

    /// Explains a conflict of an LR automaton. The search for an ambiguity uses up `steps`.
    pub fn lr_case(&self, clash: Clash, steps: &mut usize) -> Case {
        self.lr_case_within(clash, lookahead::MAX_STEPS, steps)
    }

    /// The same, for one of many conflicts: ruling an ambiguity out by lookahead may cost only a part of looking for one.
    pub fn quick_lr_case(&self, clash: Clash, steps: &mut usize) -> Case {
        self.lr_case_within(clash, lookahead::MAX_STEPS.min(*steps / 2), steps)
    }

    fn lr_case_within(&self, clash: Clash, lookahead_steps: usize, steps: &mut usize) -> Case {
        let Clash { state, token, .. } = clash;
        let sides = self.items(clash);
        let items = [sides[0][0], sides[1][0]];
        let needs = [clash.first.map(|_| (items[0], token)), Some((items[1], token))];
        let find = |needs: &[Option<(ItemId, TokenId)>]| {
            self.witnesses.find(state, &needs.iter().copied().flatten().collect::<Vec<_>>())
        };
        let separately = |cause| {
            let readings = [0, 1].map(|side| match find(&needs[side..=side]) {
                Witness::Path(path) => Some(self.reading(self.spine(&path, items[side], token)?, 0, token)),
                Witness::Impossible | Witness::Undecided => None,
            });
            Case { token, cause, readings }
        };
        let path = match find(&needs) {
            Witness::Path(path) => path,
            Witness::Impossible => return separately(Cause::Artefact),
            Witness::Undecided => return separately(Cause::Unknown),
        };

        let mut stacks = Stacks::new(self.automaton, vec![state]);
        let lookahead = self.lookahead_needed(&mut stacks, &sides, token, lookahead_steps);
        if lookahead.is_none()
            && let Some(readings) = unify::search(self, &mut stacks, &sides, token, steps)
        {
            return Case { token, cause: Cause::Ambiguous, readings: readings.map(Some) };
        }
        let cause = lookahead.map_or(Cause::Unknown, Cause::Lookahead);
        match items.map(|item| self.spine(&path, item, token)) {
            [Some(first), Some(second)] => {
                Case { token, cause, readings: self.readings([first, second], token).map(Some) }
            }
            _ => separately(cause),
        }
    }

    /// The two productions at which the readings part, if one prefix admits both.
    pub fn parting(&self, clash: Clash) -> Option<[ProductionId; 2]> {
        let items = self.items(clash).map(|side| side[0]);
        let needs = items[usize::from(clash.first.is_none())..].iter().map(|&item| (item, clash.token));
        let Witness::Path(path) = self.witnesses.find(clash.state, &needs.collect::<Vec<_>>()) else { return None };
        let [first, second] = items.map(|item| self.spine(&path, item, clash.token));
        let (one, other) = first?.into_iter().rev().zip(second?.into_iter().rev()).find(|(one, other)| one != other)?;
        Some([self.automaton.items.production(one)?, self.automaton.items.production(other)?])
    }

    /// Explains a cell of an LL(1) table with two productions. It does not look for an ambiguity.
    pub fn ll_case(&self, productions: [ProductionId; 2], token: TokenId) -> Case {
        let rule = self.grammar.productions[productions[0]].lhs;
        let items = productions.map(|production| self.automaton.items.first(production));
        let states = self
            .automaton
            .states
            .ids()
            .filter(|&id| self.automaton.states[id].goto(rule).is_some())
            .collect::<Vec<_>>();
        let mut stacks = Stacks::new(self.automaton, states.clone());
        let lookahead = self.lookahead_needed(&mut stacks, &items.map(|item| vec![item]), token, lookahead::MAX_STEPS);

        // Both readings get the surroundings of the one that needs the token from there.
        let needy = (0..2).find(|&side| !self.sets.can_start(&self.grammar.productions[productions[side]].rhs, token));
        let need = needy.map(|side| (items[side], token));
        let admits = |&state: &StateId| {
            needy.is_none() || self.automaton.states[state].follow(rule).is_some_and(|set| set.contains(token))
        };
        let spine =
            states.into_iter().find(admits).and_then(|state| match self.witnesses.find(state, need.as_slice()) {
                Witness::Path(path) => self.spine(&path, items[needy.unwrap_or(0)], token),
                Witness::Impossible | Witness::Undecided => None,
            });
        let spines = spine.map(|spine| items.map(|item| [&[item], &spine[1..]].concat()));
        let readings = spines.map_or([None, None], |spines| self.readings(spines, token).map(Some));
        Case { token, cause: lookahead.map_or(Cause::Unknown, Cause::Lookahead), readings }
    }
}
