//! A machine's steps, gotos and frames.

use super::dead_ends::dead_ends;
use super::displace::{Displaced, Row, displace};
use super::messages::hints;
use super::{Writer, words};
use crate::grammar::Grammar;
use crate::ids::{Id, StateId};
use crate::machine::{Frame, Machine, Step};
use crate::notation::Mode;
use crate::set::{IdSet, RuleSet};
use std::collections::HashMap;

/// A cell is six bytes: its column in the low bits, and its value above.
const COLUMN_BITS: u32 = 20;
const VALUE_BITS: u32 = 28;
const NO_COLUMN: u64 = (1 << COLUMN_BITS) - 1;
/// A step is its kind in the low bits, and its operand above.
const KIND_BITS: u32 = 3;

/// The argument of the runtime's `MachineTables::new`.
pub fn machine(grammar: &Grammar, machine: &Machine) -> Vec<u8> {
    let columns = grammar.tokens.len().max(grammar.rules.len());
    let operands = machine.states.len().max(grammar.productions.len());
    assert!(columns < NO_COLUMN as usize && operands < 1 << (VALUE_BITS - KIND_BITS), "size limits keep cells small");

    let mut frames = Frames::default();
    let (mut step_rows, mut goto_rows, mut forks) = (Vec::new(), Vec::new(), Vec::new());
    for state in machine.states.iter() {
        let default = encode(state.default);
        let mut steps = Row::with_capacity(state.steps.len());
        let mut own_forks = state.forks.iter();
        for &(token, step) in &state.steps {
            let step = match (step == Step::Fork).then(|| own_forks.next()).flatten() {
                None => encode(step),
                Some((_, steps)) => {
                    let steps = words(steps.iter().copied().map(encode));
                    // The cells of a state mostly have the same steps.
                    if forks.last() != Some(&steps) {
                        forks.push(steps);
                    }
                    (forks.len() as u32 - 1) << KIND_BITS | encode(step)
                }
            };
            if step != default {
                steps.push((token.0, step as u64));
            }
        }
        step_rows.push(steps);
        let mut gotos = Row::with_capacity(state.gotos.len());
        for goto in &state.gotos {
            let parent = frames.number(goto.parent) << 1 | goto.nests as u32;
            gotos.push((goto.rule.0, (parent as u64) << 32 | goto.target.0 as u64));
        }
        goto_rows.push(gotos);
    }
    let (steps, gotos) = (displace(&step_rows), displace(&goto_rows));

    let mut out = Writer::default();
    out.words(machine.starts.iter().map(|start| start.0));
    out.words(
        machine
            .states
            .iter()
            .enumerate()
            .flat_map(|(i, state)| [steps.bases[i], encode(state.default), gotos.bases[i], frames.number(state.open)]),
    );
    out.section(&cells(&steps));
    out.section(&cells(&gotos));
    out.words(gotos.cells.iter().map(|cell| cell.map_or(0, |(_, value)| (value >> 32) as u32)));
    out.words(frames.words);
    out.words(dead_ends(grammar, machine).into_iter().flat_map(|(state, token)| [state.0, token.0]));
    out.lists(forks);
    let weights = || grammar.productions.iter().map(|production| production.weight.cast_unsigned());
    out.words(if weights().any(|weight| weight != 0) { weights().collect() } else { Vec::new() });
    let hints = hints(grammar);
    out.lists(machine.states.iter().filter(|_| !hints.is_empty()).map(|state| {
        let own = hints.iter().zip(0..).filter(|&(&(id, position, _), _)| state.helps.contains(&(id, position)));
        words(own.map(|(_, number)| number))
    }));
    out.section(&before_verbatim(grammar, machine));
    out.section(&Vec::from_iter(grammar.tokens.iter().map(|token| u8::from(token.mode == Mode::Verbatim))));
    out.bytes
}

/// For each state, 0 if no verbatim token can come next. Empty if the grammar has none.
fn before_verbatim(grammar: &Grammar, machine: &Machine) -> Vec<u8> {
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

fn encode(step: Step) -> u32 {
    let (kind, operand) = match step {
        Step::Shift(state) => (0, state.0),
        Step::Reduce(production) => (1, production.0),
        Step::Enter(state) => (2, state.0),
        Step::Leave(rule) => (3, rule.0),
        Step::Accept => (4, 0),
        Step::Error => (5, 0),
        Step::Fork => (6, 0),
    };
    operand << KIND_BITS | kind
}

/// Keeps the low half of each value.
fn cells(table: &Displaced) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(table.cells.len() * 6);
    for &cell in &table.cells {
        let bits = match cell {
            Some((column, value)) => (value as u32 as u64) << COLUMN_BITS | column as u64,
            None => NO_COLUMN,
        };
        let [a, b, c, d, e, f, ..] = bits.to_le_bytes();
        bytes.extend_from_slice(&[a, b, c, d, e, f]);
    }
    bytes
}

/// The distinct frames, numbered from 1.
#[derive(Default)]
struct Frames {
    numbers: HashMap<u64, u32>,
    words: Vec<u32>,
}

impl Frames {
    fn number(&mut self, frame: Option<Frame>) -> u32 {
        let Some(Frame { rule, height }) = frame else { return 0 };
        *self.numbers.entry((rule.0 as u64) << 32 | height as u64).or_insert_with(|| {
            self.words.extend([rule.0, height]);
            self.words.len() as u32 / 2
        })
    }
}
