//! A machine as one uncompressed table, for the hot path. The runtime's `drive::table` reads it.
//!
//! ```text
//! Sum  ::= Sum "+" Term | Term ;
//! Term ::= n:NUM => { … } ;
//! ```
//!
//! The state after `NUM` could only reduce, so the cell for that shift says "take it, and reduce to `Term`". The state
//! after a first `Term` could only reduce to `Sum`, which does nothing to the value, so that goto leads straight to the
//! state after `Sum`. The driver enters neither state.

use super::chains::Chains;
use super::dead_ends::has_dead_end_before_error;
use crate::grammar::Grammar;
use crate::ids::{Id, IdVec, ProductionId, RuleId, StateId, TokenId};
use crate::machine::{Machine, State, Step};
use std::collections::BTreeMap;

/// A larger table would swell the program, and its useful cells would not stay in the cache.
const MAX_CELLS: usize = 1 << 19;
/// Stored by column, a step needs no multiplication after the last. But by state, the cells in use lie closer together.
const MAX_CELLS_BY_COLUMN: usize = 1 << 16;
/// A cell is a little-endian `u16`: a state or a production, above two bits for its kind.
const MAX_NUMBER: usize = 1 << 14;

const PUSH: u16 = 0;
/// Takes the symbol, and reduces without entering the state that could do nothing else.
const PUSH_AND_REDUCE: u16 = 1;
const REDUCE: u16 = 2;
/// Any other step: the compact table has it. With a number above that of `FORK`, it is a chain of skipped reductions,
/// and that column gives the state in which it ends, by the state beneath.
const OTHER: u16 = 3;
const FORK: u16 = 1 << 2 | OTHER;

#[derive(Default)]
pub struct Dense {
    /// A column for each token and then some for gotos, with a cell for each state.
    /// It is padded to a power of two, so that a mask stands in for the bounds check.
    /// Empty if it would be too large.
    pub bytes: Vec<u8>,
    /// How many cells lie from one state to the next, and from one column to the next.
    pub strides: (usize, usize),
    /// For each rule, the column of its gotos, as a little-endian `u16`.
    pub rule_columns: Vec<u8>,
    pub has_chains: bool,
    /// For each rule, the cell of its goto if that is the same in every state.
    pub only_gotos: IdVec<RuleId, Option<u16>>,
}

/// `is_idle` tells the productions whose reduction does nothing to the values. Those of one symbol are skipped.
pub fn dense(grammar: &Grammar, machine: &Machine, is_idle: &dyn Fn(ProductionId) -> bool) -> Dense {
    let states = machine.states.len();
    if states * grammar.tokens.len() > MAX_CELLS || states.max(grammar.productions.len()) > MAX_NUMBER {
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
    let mut gotos: IdVec<RuleId, Vec<(StateId, u16)>> = IdVec::filled(Vec::new(), grammar.rules.len());
    for (id, state) in machine.states.enumerate() {
        state.gotos.iter().for_each(|goto| gotos[goto.rule].push((id, push(state, goto.target))));
    }
    let mut columns = Columns::new(states, grammar.tokens.len(), (MAX_CELLS / states).min(MAX_NUMBER));
    let Some(rule_columns) = gotos.iter().map(|cells| columns.place(cells)).collect::<Option<Vec<u16>>>() else {
        return Dense::default();
    };

    let (predecessors, chains) = (predecessors(machine), Chains::new(grammar, machine, &is_skipped));
    let mut chain_columns = BTreeMap::new();
    for (id, state) in machine.states.enumerate() {
        for token in grammar.tokens.ids() {
            let cell = match first_useful_step(grammar, machine, &is_skipped, &predecessors[id], state, token) {
                (from, Step::Shift(target)) => push(from, target),
                (_, Step::Reduce(production)) => {
                    let chain = chains.after(grammar.productions[production].lhs, token);
                    let column = chain.filter(|_| is_skipped[production]).and_then(|(key, ends)| {
                        let cells = || Vec::from_iter(ends.iter().map(|&(from, end)| (from, cell(end.index(), PUSH))));
                        *chain_columns.entry(key).or_insert_with(|| columns.place(&cells()))
                    });
                    column.map_or(cell(production.index(), REDUCE), |column| cell(column.into(), OTHER))
                }
                (_, Step::Fork) => FORK,
                _ => OTHER,
            };
            columns.cells[token.index() * states + id.index()] = cell;
        }
    }
    let (width, mut bytes) = (columns.cells.len() / states, vec![0; (columns.cells.len() * 2).next_power_of_two()]);
    let strides = if columns.cells.len() > MAX_CELLS_BY_COLUMN { (width, 1) } else { (1, states) };
    for (column, cells) in columns.cells.chunks(states).enumerate() {
        for (state, cell) in cells.iter().enumerate() {
            bytes.as_chunks_mut().0[state * strides.0 + column * strides.1] = cell.to_le_bytes();
        }
    }
    let only = |cells: &Vec<(StateId, u16)>| Some(cells.first()?.1).filter(|&first| cells.iter().all(|c| c.1 == first));
    Dense {
        bytes,
        strides,
        rule_columns: rule_columns.into_iter().flat_map(u16::to_le_bytes).collect(),
        has_chains: chain_columns.values().any(Option::is_some),
        only_gotos: gotos.iter().map(only).collect(),
    }
}

/// Whether the table driver, run on `machine` without actions, takes just the tokens that the interpreter takes.
pub fn admits_recognizer(grammar: &Grammar, machine: &Machine) -> bool {
    let predicts = |step: Step| matches!(step, Step::Enter(_) | Step::Leave(_));
    let is_predictive = |state: &State| predicts(state.default) || state.steps.iter().any(|&(_, step)| predicts(step));
    !machine.states.iter().any(is_predictive) && !has_dead_end_before_error(grammar, machine)
}

/// The table while it is filled. A goto is never looked up where there is none, so the columns after those of the
/// tokens are shared by all whose cells do not clash.
struct Columns {
    cells: Vec<u16>,
    states: usize,
    tokens: usize,
    limit: usize,
}

impl Columns {
    fn new(states: usize, tokens: usize, limit: usize) -> Self {
        Columns { cells: vec![OTHER; states * tokens], states, tokens, limit }
    }

    /// Puts the cells into the first column that has room for them, if the table may be that wide.
    fn place(&mut self, cells: &[(StateId, u16)]) -> Option<u16> {
        for number in self.tokens..self.limit {
            self.cells.resize(self.cells.len().max((number + 1) * self.states), OTHER);
            let column = &mut self.cells[number * self.states..];
            if cells.iter().all(|&(state, cell)| column[state.index()] == OTHER || column[state.index()] == cell) {
                cells.iter().for_each(|&(state, cell)| column[state.index()] = cell);
                return Some(number as u16);
            }
        }
        None
    }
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
