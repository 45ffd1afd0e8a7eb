//! The hot driver for tables, shift-reduce and predictive alike. It only finds out *that* an input is wrong.

use super::{Driver, Recovery, Reduced, Shifted};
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
    pub tokens: u32,
    pub rules: u32,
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
        let index = state.0 as usize * (self.tokens + self.rules) as usize + column as usize;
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
    #[inline(always)]
    fn drive<V>(
        self,
        values: &mut V,
        mut shift: impl FnMut(&mut V, Shifted) -> Option<()>,
        mut reduce: impl FnMut(&mut V, Production) -> Option<Reduced>,
        _: impl FnMut(&mut V, Recovery),
    ) -> Option<()> {
        let TableDriver { table, start: mut state, position: finished_at, mut lex, is_shallow } = self;
        let mut storage = Storage::new(state, table.grammar.max_depth(), is_shallow);
        let mut stack = storage.states.as_mut_slice();
        let (mut top, mut low_water, mut position) = (0, 0, *finished_at);
        let mut probe = Probe::new(table.grammar, table.machine);
        macro_rules! enter {
            ($state:expr) => {{
                state = $state;
                match stack.get_mut(top) {
                    Some(slot) => *slot = state,
                    None => stack = storage.grow(top, state)?,
                }
            }};
        }
        // A state that could only reduce is counted in `top`, but never written.
        macro_rules! reduce {
            ($cell:ident) => {
                loop {
                    let reduced = reduce(values, Production($cell >> 2))?;
                    top = top - reduced.length + 1;
                    low_water = low_water.min(top);
                    $cell = reduced.only_goto.unwrap_or_else(|| table.goto(stack[top - 1], reduced.rule));
                    if $cell & PUSH_AND_REDUCE == 0 {
                        break;
                    }
                }
            };
        }
        loop {
            let lexeme = lex(position, &mut |token| {
                table.accepts(&stack[..=top], token).unwrap_or_else(|| {
                    probe.forget_above(core::mem::replace(&mut low_water, top + 1));
                    probe.accepts(&stack[..=top], token)
                })
            });
            if lexeme.token.0 >= table.tokens {
                return None;
            }
            let mut cell = table.step(state, lexeme.token);
            while cell & REDUCE != 0 {
                if cell & 3 == REDUCE {
                    reduce!(cell);
                    enter!(State(cell >> 2));
                } else {
                    match table.machine.step(state, lexeme.token) {
                        Step::Enter(next) if table.predicts => {
                            top += 1;
                            enter!(next);
                        }
                        Step::Leave(rule) if table.predicts => {
                            top -= 1;
                            low_water = low_water.min(top);
                            enter!(table.machine.goto(stack[top - 1], rule));
                        }
                        step => {
                            *finished_at = position;
                            return (step == Step::Accept).then_some(());
                        }
                    }
                }
                cell = table.step(state, lexeme.token);
            }
            shift(values, Shifted { token: lexeme.token, span: lexeme.span, position })?;
            (top, position) = (top + 1, lexeme.next);
            if !table.dense.is_empty() && cell & PUSH_AND_REDUCE != 0 {
                reduce!(cell);
            }
            enter!(State(cell >> 2));
        }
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
