//! A machine as one uncompressed table, for the hot path. The runtime's `drive::table` reads it.

use crate::grammar::Grammar;
use crate::ids::{Id, IdVec, ProductionId, RuleId, StateId, TokenId};
use crate::machine::{Machine, State, Step};
use crate::notation::Mode;
use crate::set::{IdSet, RuleSet};

/// A larger table would swell the program, and its useful cells would not stay in the cache.
const MAX_CELLS: usize = 1 << 19;
/// A cell is a little-endian `u16`: a state or a production, above two bits for its kind.
const MAX_NUMBER: usize = 1 << 14;

const PUSH: u16 = 0;
/// Takes the symbol, and reduces without entering the state that could do nothing else.
const PUSH_AND_REDUCE: u16 = 1;
const REDUCE: u16 = 2;
/// Any other step: the compact table has it.
const OTHER: u16 = 3;
const FORK: u16 = 1 << 2 | OTHER;

#[derive(Default)]
pub struct Dense {
    /// A column for each token and then for each rule, with a cell for each state: a step then needs no multiplication
    /// after the last. It is padded to a power of two, so that a mask stands in for the bounds check.
    /// Empty if it would be too large.
    pub bytes: Vec<u8>,
    pub states: usize,
    /// For each rule, the cell of its goto if that is the same in every state.
    pub only_gotos: IdVec<RuleId, Option<u16>>,
}

/// `is_idle` tells the productions whose reduction does nothing to the values. Those of one symbol are skipped.
pub fn dense(grammar: &Grammar, machine: &Machine, is_idle: &dyn Fn(ProductionId) -> bool) -> Dense {
    let width = grammar.tokens.len() + grammar.rules.len();
    if machine.states.len() * width > MAX_CELLS || machine.states.len().max(grammar.productions.len()) > MAX_NUMBER {
        return Dense::default();
    }
    let is_skipped: IdVec<ProductionId, bool> =
        grammar.productions.enumerate().map(|(id, production)| production.rhs.len() == 1 && is_idle(id)).collect();
    let cell = |number: usize, kind: u16| (number as u16) << 2 | kind;
    let push = |from: &State, mut target: StateId| loop {
        let ([], Step::Reduce(id)) = (&machine.states[target].steps[..], machine.states[target].default) else {
            return cell(target.index(), PUSH);
        };
        let production = &grammar.productions[id];
        match from.gotos.iter().find(|goto| goto.rule == production.lhs) {
            Some(goto) if is_skipped[id] => target = goto.target,
            _ if production.rhs.is_empty() => return cell(target.index(), PUSH),
            _ => return cell(id.index(), PUSH_AND_REDUCE),
        }
    };
    let states = machine.states.len();
    let mut bytes = vec![0; (states * width * 2).next_power_of_two()];
    let mut gotos: IdVec<RuleId, Vec<u16>> = IdVec::filled(Vec::new(), grammar.rules.len());
    let predecessors = predecessors(machine);
    for (id, state) in machine.states.enumerate() {
        let step = |(from, step): (&State, Step)| match step {
            Step::Shift(target) => push(from, target),
            Step::Reduce(production) => cell(production.index(), REDUCE),
            Step::Fork => FORK,
            _ => OTHER,
        };
        let mut row = vec![OTHER; width];
        for token in grammar.tokens.ids() {
            row[token.index()] =
                step(first_useful_step(grammar, machine, &is_skipped, &predecessors[id], state, token));
        }
        for goto in &state.gotos {
            let cell = push(state, goto.target);
            row[grammar.tokens.len() + goto.rule.index()] = cell;
            gotos[goto.rule].push(cell);
        }
        for (column, cell) in row.into_iter().enumerate() {
            bytes.as_chunks_mut().0[column * states + id.index()] = cell.to_le_bytes();
        }
    }
    let only = |cells: &Vec<u16>| cells.first().copied().filter(|first| cells.iter().all(|cell| cell == first));
    Dense { bytes, states, only_gotos: gotos.iter().map(only).collect() }
}

fn predecessors(machine: &Machine) -> IdVec<StateId, Vec<&State>> {
    let mut predecessors = IdVec::filled(Vec::new(), machine.states.len());
    for state in machine.states.iter() {
        let steps = state.steps.iter().map(|(_, step)| step).chain(state.forks.iter().flat_map(|(_, steps)| steps));
        let shifts = steps.filter_map(|&step| if let Step::Shift(target) = step { Some(target) } else { None });
        shifts.chain(state.gotos.iter().map(|goto| goto.target)).for_each(|target| predecessors[target].push(state));
    }
    predecessors
}

/// The step on `token`, and the state that takes it. A skipped reduction is passed over if it always leads to the
/// same state, and nothing will look for that state on the stack.
fn first_useful_step<'m>(
    grammar: &Grammar,
    machine: &'m Machine,
    is_skipped: &IdVec<ProductionId, bool>,
    predecessors: &[&State],
    state: &'m State,
    token: TokenId,
) -> (&'m State, Step) {
    let mut useful = (state, state.step(token));
    while let Step::Reduce(id) = useful.1
        && is_skipped[id]
    {
        let rule = grammar.productions[id].lhs;
        let mut targets =
            predecessors.iter().map(|from| from.gotos.iter().find(|goto| goto.rule == rule).map(|goto| goto.target));
        let Some(next) = targets.next().flatten().filter(|&first| targets.all(|other| other == Some(first))) else {
            break;
        };
        let next = &machine.states[next];
        match next.step(token) {
            step @ Step::Shift(_) if next.gotos.is_empty() => useful = (next, step),
            step @ Step::Reduce(other) if !grammar.productions[other].rhs.is_empty() => useful = (next, step),
            _ => break,
        }
    }
    useful
}

/// For each state, 0 if no verbatim token can come next. Empty if the grammar has none.
pub fn before_verbatim(grammar: &Grammar, machine: &Machine) -> Vec<u8> {
    let mut marks = Vec::new();
    for token in grammar.used_tokens().filter(|&token| grammar.tokens[token].mode == Mode::Verbatim) {
        let (mut states, mut after) = (IdSet::new(), RuleSet::new());
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (id, state) in machine.states.enumerate() {
                let may_take = match state.step(token) {
                    Step::Shift(_) | Step::Fork => true,
                    Step::Reduce(production) => after.contains(grammar.productions[production].lhs),
                    Step::Leave(rule) => after.contains(rule),
                    Step::Enter(next) => states.contains(next),
                    Step::Accept | Step::Error => false,
                };
                grew |= may_take && states.insert(id);
                for goto in &state.gotos {
                    grew |= states.contains(goto.target) && after.insert(goto.rule);
                }
            }
        }
        marks.resize(machine.states.len(), 0);
        states.iter().for_each(|state: StateId| marks[state.index()] = 1);
    }
    marks
}
