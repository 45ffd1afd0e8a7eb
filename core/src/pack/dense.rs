//! A machine as one uncompressed table, for the hot path. The runtime's `drive::table` reads it.

use crate::grammar::Grammar;
use crate::ids::{Id, StateId};
use crate::machine::{Machine, Step};

/// A larger table would not stay in the cache.
const MAX_CELLS: usize = 1 << 17;
/// A cell is a little-endian `u16`: a state or a production, above two bits for its kind.
const MAX_NUMBER: usize = 1 << 14;

const PUSH: u16 = 0;
/// Takes the symbol, and reduces without entering the state that could do nothing else.
const PUSH_AND_REDUCE: u16 = 1;
const REDUCE: u16 = 2;
/// Any other step: the compact table has it.
const OTHER: u16 = 3;

/// A row for each state, with a column for each token and then for each rule. Empty if it would be too large.
pub fn dense(grammar: &Grammar, machine: &Machine) -> Vec<u8> {
    let width = grammar.tokens.len() + grammar.rules.len();
    if machine.states.len() * width > MAX_CELLS || machine.states.len().max(grammar.productions.len()) > MAX_NUMBER {
        return Vec::new();
    }
    let cell = |number: usize, kind: u16| (number as u16) << 2 | kind;
    let push = |target: StateId| match (&machine.states[target].steps[..], machine.states[target].default) {
        ([], Step::Reduce(production)) if !grammar.productions[production].rhs.is_empty() => {
            cell(production.index(), PUSH_AND_REDUCE)
        }
        _ => cell(target.index(), PUSH),
    };
    let step = |step: Step| match step {
        Step::Shift(target) => push(target),
        Step::Reduce(production) => cell(production.index(), REDUCE),
        _ => OTHER,
    };
    let mut bytes = Vec::with_capacity(machine.states.len() * width * 2);
    for state in machine.states.iter() {
        let mut row = vec![step(state.default); width];
        for &(token, each) in &state.steps {
            row[token.index()] = step(each);
        }
        for goto in &state.gotos {
            row[grammar.tokens.len() + goto.rule.index()] = push(goto.target);
        }
        for cell in row {
            bytes.extend_from_slice(&cell.to_le_bytes());
        }
    }
    bytes
}
