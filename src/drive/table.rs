//! The hot driver for tables, shift-reduce and predictive alike. It only finds out *that* an input is wrong.

use super::{Driver, Recovery, Shifted};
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

#[derive(Clone, Copy)]
pub struct Table {
    pub grammar: &'static GrammarTables,
    pub machine: &'static MachineTables,
    /// Empty for a large grammar.
    pub dense: &'static [u8],
    pub tokens: u32,
    pub rules: u32,
}

impl Table {
    #[inline(always)]
    fn cell(&self, state: State, column: u32) -> u32 {
        let index = state.0 as usize * (self.tokens + self.rules) as usize + column as usize;
        let cells = self.dense.as_chunks().0;
        if index < cells.len() { u16::from_le_bytes(cells[index]).into() } else { OTHER }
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
        mut reduce: impl FnMut(&mut V, Production) -> Option<(usize, Rule)>,
        _: impl FnMut(&mut V, Recovery),
    ) -> Option<()> {
        let TableDriver { table, start: mut state, position: finished_at, mut lex, mut is_shallow } = self;
        let mut limit = table.grammar.max_depth();
        let mut stack = alloc::vec![state; limit.min(FIRST_STACK_SIZE)];
        let (mut top, mut low_water, mut position) = (0, 0, *finished_at);
        let mut probe = Probe::new(table.grammar, table.machine);
        macro_rules! enter {
            ($state:expr) => {{
                state = $state;
                if top >= stack.len() {
                    (stack, limit) = grown(stack, top, limit, &mut is_shallow)?;
                }
                stack[top] = state;
            }};
        }
        loop {
            let lexeme = lex(position, &mut |token| {
                probe.forget_above(core::mem::replace(&mut low_water, top + 1));
                probe.accepts(&stack[..=top], token)
            });
            if lexeme.token.0 >= table.tokens {
                return None;
            }
            let mut is_taken = false;
            while !is_taken {
                let mut cell = table.cell(state, lexeme.token.0);
                if cell & 3 == OTHER {
                    cell = match table.machine.step(state, lexeme.token) {
                        Step::Shift(next) => next.0 << 2 | PUSH,
                        Step::Reduce(production) => production.0 << 2 | REDUCE,
                        Step::Enter(next) => {
                            top += 1;
                            enter!(next);
                            continue;
                        }
                        Step::Leave(rule) => {
                            top -= 1;
                            low_water = low_water.min(top);
                            enter!(table.machine.goto(stack[top - 1], rule));
                            continue;
                        }
                        Step::Accept => {
                            *finished_at = position;
                            return Some(());
                        }
                        Step::Error => return None,
                    };
                }
                if cell & REDUCE == 0 {
                    shift(values, Shifted { token: lexeme.token, span: lexeme.span, position })?;
                    (top, position, is_taken) = (top + 1, lexeme.next, true);
                }
                // A state that could only reduce is counted in `top`, but never written.
                while cell & (PUSH_AND_REDUCE | REDUCE) != 0 {
                    let (length, rule) = reduce(values, Production(cell >> 2))?;
                    cell = table.goto(stack[top - length], rule);
                    top = top - length + 1;
                    low_water = low_water.min(top);
                }
                enter!(State(cell >> 2));
            }
        }
    }
}

/// The stack with room at `top`, and the size at which to ask about depth. Depth is never more than its height.
#[cold]
fn grown(
    mut stack: Vec<State>,
    top: usize,
    mut limit: usize,
    is_shallow: &mut dyn FnMut() -> bool,
) -> Option<(Vec<State>, usize)> {
    if top >= limit {
        is_shallow().then_some(())?;
        limit = usize::MAX;
    }
    stack.resize((top * 2).min(limit), State(0));
    Some((stack, limit))
}
