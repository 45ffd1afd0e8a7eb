//! The hot driver for tables, shift-reduce and predictive alike. It only finds out *that* an input is wrong.

use super::{Driver, Gotos, Recovery, Shifted};
use crate::probe::Probe;
use crate::tables::{GrammarTables, MachineTables, Production, Rule, State, Step};
use crate::token::{Lexeme, Token};
use alloc::vec::Vec;

/// The kinds of cell that `pack::dense` in `sentential-core` writes.
const PUSH: u32 = 0;
const PUSH_AND_REDUCE: u32 = 1;
const REDUCE: u32 = 2;
const OTHER: u32 = 3;

const FIRST_STACK_SIZE: usize = 64;
const MAX_QUICK_REDUCTIONS: usize = 8;

#[derive(Clone, Copy)]
pub struct Table {
    pub grammar: &'static GrammarTables,
    pub machine: &'static MachineTables,
    /// Empty for a large grammar.
    pub dense: &'static [u8],
    pub states: u32,
    pub tokens: u32,
    /// Whether the machine has `Enter` and `Leave`.
    pub predicts: bool,
}

impl Table {
    /// Whether a token other than the end can come next, if a few reductions that only shrink the stack tell.
    #[inline]
    fn accepts(&self, stack: &[State], token: Token) -> Option<bool> {
        let mut top = stack.len() - 1;
        let mut cell = self.step(stack[top], token);
        for _ in 0..MAX_QUICK_REDUCTIONS {
            match cell & 3 {
                OTHER => return (!self.predicts).then_some(false),
                REDUCE => {
                    let production = Production(cell >> 2);
                    top -= self.grammar.len(production).checked_sub(1)?;
                    cell = self.goto(stack[top - 1], self.grammar.lhs(production));
                    cell = if cell & 3 == PUSH { self.step(State(cell >> 2), token) } else { cell & !3 | REDUCE };
                }
                _ => return Some(true),
            }
        }
        None
    }

    #[inline(always)]
    fn cell(&self, state: State, column: u32) -> u32 {
        let cells = self.dense.as_chunks().0;
        let index = column as usize * self.states as usize + state.0 as usize;
        u16::from_le_bytes(cells[index & (cells.len() - 1)]).into()
    }

    #[inline(always)]
    fn step(&self, state: State, token: Token) -> u32 {
        if !self.dense.is_empty() {
            return self.cell(state, token.0);
        }
        match self.machine.step(state, token) {
            Step::Shift(next) => next.0 << 2 | PUSH,
            Step::Reduce(production) => production.0 << 2 | REDUCE,
            _ => OTHER,
        }
    }

    #[inline(always)]
    fn goto(&self, state: State, rule: Rule) -> u32 {
        if self.dense.is_empty() {
            self.machine.goto(state, rule).0 << 2
        } else {
            self.cell(state, self.tokens + rule.0)
        }
    }
}

/// Generated code passes constants for `table`, and they fold into the loop once it is inlined.
pub struct TableDriver<'a, L, D> {
    pub table: Table,
    pub start: State,
    /// Where the next token is read from. On success, that is the first token not taken.
    pub position: &'a mut usize,
    pub lex: L,
    /// Asked once, if the stack grows past the depth limit: whether the input's depth is within it all the same.
    pub is_shallow: D,
}

impl<'a, L, D> TableDriver<'a, L, D>
where
    L: FnMut(usize, &mut dyn FnMut(Token) -> bool) -> Lexeme,
    D: FnMut() -> bool,
{
    #[inline(always)]
    pub fn new(table: Table, start: State, position: &'a mut usize, lex: L, is_shallow: D) -> Self {
        TableDriver { table, start, position, lex, is_shallow }
    }
}

impl<L, D> Driver for TableDriver<'_, L, D>
where
    L: FnMut(usize, &mut dyn FnMut(Token) -> bool) -> Lexeme,
    D: FnMut() -> bool,
{
    type Gotos<'s> = Stack<'s>;

    #[inline(always)]
    fn drive<V>(
        self,
        values: &mut V,
        mut shift: impl FnMut(&mut V, Shifted) -> Option<()>,
        mut reduce: impl FnMut(&mut V, Production, &mut Stack<'_>) -> Option<()>,
        _: impl FnMut(&mut V, Recovery),
    ) -> Option<()> {
        let TableDriver { table, start, position: finished_at, mut lex, is_shallow } = self;
        let mut storage = Storage::new(start, table.grammar.max_depth(), is_shallow);
        let mut stack = storage.states.as_mut_slice();
        let mut top = Top { index: 0, low_water: 0, cell: 0 };
        let (mut state, mut position) = (start, *finished_at);
        let mut probe = Probe::new(table.grammar, table.machine);
        macro_rules! enter {
            ($state:expr) => {{
                state = $state;
                match stack.get_mut(top.index) {
                    Some(slot) => *slot = state,
                    None => stack = storage.grow(top.index, state)?,
                }
            }};
        }
        // A state that could only reduce is counted in `top`, but never written.
        macro_rules! reduce {
            () => {
                loop {
                    reduce(values, Production(top.cell >> 2), &mut Stack { table, states: stack, top: &mut top })?;
                    if table.dense.is_empty() {
                        top.cell = table.goto(stack[top.index - 1], Rule(top.cell));
                    }
                    if top.cell & PUSH_AND_REDUCE == 0 {
                        break;
                    }
                }
            };
        }
        loop {
            let Lexeme { token, span, next } = lex(position, &mut |token| {
                let states = &stack[..=top.index];
                table.accepts(states, token).unwrap_or_else(|| {
                    probe.forget_above(core::mem::replace(&mut top.low_water, states.len()));
                    probe.accepts(states, token)
                })
            });
            if token.0 >= table.tokens {
                return None;
            }
            top.cell = table.step(state, token);
            while top.cell & REDUCE != 0 {
                if top.cell & 3 == REDUCE {
                    reduce!();
                    enter!(State(top.cell >> 2));
                } else {
                    match table.machine.step(state, token) {
                        Step::Enter(next) if table.predicts => {
                            top.index += 1;
                            enter!(next);
                        }
                        Step::Leave(rule) if table.predicts => {
                            top.replace(2);
                            enter!(table.machine.goto(stack[top.index - 1], rule));
                        }
                        step => {
                            *finished_at = position;
                            return (step == Step::Accept).then_some(());
                        }
                    }
                }
                top.cell = table.step(state, token);
            }
            shift(values, Shifted { token, span, position })?;
            (top.index, position) = (top.index + 1, next);
            if !table.dense.is_empty() && top.cell & PUSH_AND_REDUCE != 0 {
                reduce!();
            }
            enter!(State(top.cell >> 2));
        }
    }
}

struct Top {
    index: usize,
    /// No state beneath this has changed since a token was last tried against the stack.
    low_water: usize,
    /// What to do next.
    cell: u32,
}

impl Top {
    /// Moves to the place of the state that replaces the last `length`.
    #[inline(always)]
    fn replace(&mut self, length: usize) {
        self.index = self.index + 1 - length;
        self.low_water = self.low_water.min(self.index);
    }
}

pub struct Stack<'s> {
    table: Table,
    states: &'s [State],
    top: &'s mut Top,
}

impl Gotos for Stack<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn on_rule(&mut self, length: usize, rule: Rule) {
        self.top.replace(length);
        // A search of the compact table is too long to copy for each production, so the driver does it.
        let is_dense = !self.table.dense.is_empty();
        self.top.cell = if is_dense { self.table.goto(self.states[self.top.index - 1], rule) } else { rule.0 };
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn by_cell(&mut self, length: usize, cell: u32) {
        self.top.replace(length);
        self.top.cell = cell;
    }
}

/// The stack's memory. Depth is never more than the stack's height, so only growing has to think about it.
struct Storage<D> {
    states: Vec<State>,
    /// The height at which to ask `is_shallow`.
    limit: usize,
    is_shallow: D,
}

impl<D: FnMut() -> bool> Storage<D> {
    #[inline]
    fn new(bottom: State, limit: usize, is_shallow: D) -> Self {
        Storage { states: alloc::vec![bottom; limit.min(FIRST_STACK_SIZE)], limit, is_shallow }
    }

    /// The states, with `state` at `top`.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, top: usize, state: State) -> Option<&mut [State]> {
        if top >= self.limit {
            (self.is_shallow)().then_some(())?;
            self.limit = usize::MAX;
        }
        self.states.resize((top * 2).min(self.limit), state);
        Some(&mut self.states)
    }
}
