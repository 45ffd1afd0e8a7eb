//! The hot driver for tables, shift-reduce and predictive alike. It only finds out *that* an input is wrong.
//!
//! With `Sum ::= Sum "+" Term | Term` and `Term ::= NUM`, it reads these cells of the dense table for `1 + 2`:
//!
//! | Stack | Column | Cell |
//! |---|---|---|
//! | | `NUM` | `PUSH_AND_REDUCE` by `Term ::= NUM` |
//! | | `Term` | `PUSH` the state after `Sum`, since `Sum ::= Term` does nothing to the value |
//! | `Sum` | `"+"` | `PUSH` |
//! | `Sum "+"` | `NUM` | `PUSH_AND_REDUCE` by `Term ::= NUM` |
//! | `Sum "+"` | `Term` | `PUSH_AND_REDUCE` by `Sum ::= Sum "+" Term` |
//! | | `Sum` | `PUSH` |
//! | `Sum` | the end | `OTHER`, and the compact table says to accept |

use super::forks::HotForks;
use super::{Acceptable, Driver, Gotos, Recovery, Shifted};
use crate::probe::Probe;
use crate::tables::{GrammarTables, MachineTables, Production, Rule, State, Step};
use crate::token::{AsLexer, Lexeme, Position, Token};
use alloc::vec::Vec;
use core::cell::Cell;

/// The kinds of cell that `pack::dense` in `sentential-automata` writes.
const PUSH: u32 = 0;
const PUSH_AND_REDUCE: u32 = 1;
const REDUCE: u32 = 2;
const OTHER: u32 = 3;
const FORK: u32 = 1 << 2 | OTHER;

const FIRST_STACK_SIZE: usize = 64;
const MAX_QUICK_REDUCTIONS: usize = 8;

#[derive(Clone, Copy)]
pub struct Table {
    pub grammar: &'static GrammarTables,
    pub machine: &'static MachineTables,
    /// Empty for a large grammar.
    pub dense: &'static [u8],
    pub rule_columns: &'static [u8],
    pub has_chains: bool,
    /// How many cells lie from one state to the next, and from one column to the next.
    pub strides: (usize, usize),
    pub tokens: u32,
    /// Whether the machine has `Enter` and `Leave`.
    pub predicts: bool,
    pub forks: bool,
    pub effects: bool,
    /// Whether some shift leads only to an `error` alternative. `dense` does not tell which.
    pub dead_ends: bool,
}

impl Table {
    /// Whether a token can come next, if a few reductions that only shrink the stack tell. `state` is on top.
    #[inline(always)]
    pub(super) fn accepts(&self, stack: &[State], state: State, token: Token) -> Option<bool> {
        if self.dead_ends {
            return None;
        }
        match token.is_valid().then(|| self.step(state, token)) {
            Some(cell) if cell & REDUCE != 0 => self.accepts_after(cell, stack, token),
            cell => Some(cell.is_some()),
        }
    }

    #[inline]
    fn accepts_after(&self, mut cell: u32, stack: &[State], token: Token) -> Option<bool> {
        let mut top = stack.len() - 1;
        for _ in 0..MAX_QUICK_REDUCTIONS {
            match cell & 3 {
                OTHER if cell > FORK => cell = self.step(self.end_of_chain(stack[top - 1], cell), token),
                OTHER => return (!self.predicts && cell != FORK && token != Token::END).then_some(false),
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
        let index = state.0 as usize * self.strides.0 + column as usize * self.strides.1;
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
            Step::Fork(_) if self.forks => FORK,
            _ => OTHER,
        }
    }

    /// If `token` starts a chain of skipped reductions in `state`: how to find its end from the state beneath.
    #[inline]
    pub(crate) fn chain(&self, state: State, token: Token) -> Option<impl Fn(State) -> State> {
        let cell = if token.0 < self.tokens { self.cell(state, token.0) } else { OTHER };
        (cell & 3 == OTHER && cell > FORK).then_some(move |beneath| self.end_of_chain(beneath, cell))
    }

    /// The state above `beneath` after the chain of skipped reductions that `cell` stands for.
    #[inline(always)]
    fn end_of_chain(&self, beneath: State, cell: u32) -> State {
        State(self.cell(beneath, cell >> 2) >> 2)
    }

    #[inline(always)]
    fn goto(&self, state: State, rule: Rule) -> u32 {
        if self.dense.is_empty() {
            self.machine.goto(state, rule).0 << 2
        } else {
            self.cell(state, u16::from_le_bytes(self.rule_columns.as_chunks().0[rule.0 as usize]).into())
        }
    }
}

/// What the driver needs of the cold path. A closure is one that only answers the question.
pub trait Watcher {
    /// Asked if the stack grows past the depth limit, or a fork takes much work: whether the input is within the
    /// limits all the same.
    fn is_within_limits(&mut self) -> bool;

    /// The driver has taken the token before `position`.
    #[inline(always)]
    fn pass(&mut self, _position: usize, _stack: &[State]) {}
}

impl<F: FnMut() -> bool> Watcher for F {
    fn is_within_limits(&mut self) -> bool {
        self()
    }
}

/// Generated code passes constants for `table`, and they fold into the loop once it is inlined.
pub struct TableDriver<'a, P, X, L, D> {
    table: &'static Table,
    start: State,
    /// Where the next token is read from. On success, that is the first token not taken.
    position: &'a mut P,
    /// Borrowed, since a lexer that is built in here would keep all of this in memory, and `table` from folding.
    lexer: &'a mut X,
    lex: L,
    watcher: D,
}

impl<'a, P, X, L, D> TableDriver<'a, P, X, L, D>
where
    L: Copy + Fn(&mut X, P, Acceptable<'_>) -> Lexeme<P>,
    D: Watcher,
{
    #[inline(always)]
    pub fn new(table: &'static Table, start: State, position: &'a mut P, lexer: &'a mut X, lex: L, watcher: D) -> Self {
        TableDriver { table, start, position, lexer, lex, watcher }
    }
}

impl<P: Position, X: AsLexer, L, D> Driver for TableDriver<'_, P, X, L, D>
where
    L: Copy + Fn(&mut X, P, Acceptable<'_>) -> Lexeme<P>,
    D: Watcher,
{
    type Gotos<'s> = Stack<'s>;

    #[inline(always)]
    fn drive<V>(
        self,
        values: &mut V,
        shift: impl FnMut(&mut V, Shifted) -> Option<()>,
        reduce: impl FnMut(&mut V, Production, &mut Stack<'_>) -> Option<()>,
        _: impl FnMut(&mut V, Recovery),
    ) -> Option<()> {
        self.run(&[], values, shift, reduce, |_, _, _, _, _| Some(()))
    }
}

impl<P: Position, X: AsLexer, L, D> TableDriver<'_, P, X, L, D>
where
    L: Copy + Fn(&mut X, P, Acceptable<'_>) -> Lexeme<P>,
    D: Watcher,
{
    /// The stack starts with the states `beneath` the first. After each token, `pass` gets the lexer, the position, the
    /// stack, and the work of all forks unless one is open.
    #[inline(always)]
    pub(super) fn run<V>(
        self,
        beneath: &[State],
        values: &mut V,
        mut shift: impl FnMut(&mut V, Shifted) -> Option<()>,
        mut reduce: impl FnMut(&mut V, Production, &mut Stack<'_>) -> Option<()>,
        mut pass: impl FnMut(&mut V, &mut X, P, &[State], Option<u64>) -> Option<()>,
    ) -> Option<()> {
        let TableDriver { table, start, position: finished_at, lexer, lex, mut watcher } = self;
        let mut storage = Storage::new(beneath, start, table.grammar.max_depth());
        let mut stack = storage.states.as_mut_slice();
        let mut top = Top { index: beneath.len(), low_water: 0, cell: 0, has_effect: false };
        let (mut state, mut position) = (start, *finished_at);
        let mut probe = Probe::new(table.grammar, table.machine);
        probe.chains = table.has_chains.then_some(table);
        let mut forks = table.forks.then(|| HotForks::new(&probe));
        // Whether a fork may have left lexemes. It saves asking for each token.
        let mut is_ahead = false;
        macro_rules! enter {
            ($state:expr) => {{
                state = $state;
                match stack.get_mut(top.index) {
                    Some(slot) => *slot = state,
                    None => stack = storage.grow(top.index, state, &mut watcher)?,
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
        // It gets copies: what escapes stays out of registers, and keeps constants from folding.
        macro_rules! with_acceptable {
            ($acceptable:pat => $use:expr) => {{
                let low_water = Cell::new(top.low_water);
                let $acceptable = Acceptable::on_stack(table, (stack, top.index, state), &mut probe, &low_water);
                let result = $use;
                top.low_water = low_water.get();
                result
            }};
        }
        'tokens: loop {
            let buffered = if table.forks && is_ahead { forks.as_mut().and_then(HotForks::next_lexeme) } else { None };
            is_ahead = buffered.is_some();
            // What was read while a fork was open is not read again.
            let mut rereads = table.effects && buffered.is_none();
            let lexeme @ Lexeme { mut token, span, next } = match buffered {
                Some(lexeme) => lexeme.in_registers(),
                None => with_acceptable!(acceptable => lex(lexer, position, acceptable)),
            };
            top.has_effect = false;
            if table.effects
                && lexer.as_lexer().has_asked_hooks()
                && rereads
                && !with_acceptable!(mut acceptable => acceptable.has(token))
            {
                probe.forget_above(core::mem::replace(&mut top.low_water, top.index + 1));
                token = probe.stand_in(&stack[..=top.index], lexer.as_lexer(), span.start)?;
            }
            if token.0 >= table.tokens {
                return None;
            }
            top.cell = table.step(state, token);
            while top.cell & REDUCE != 0 {
                if top.cell & 3 == REDUCE {
                    reduce!();
                    enter!(State(top.cell >> 2));
                    if rereads && top.has_effect {
                        continue 'tokens;
                    }
                } else if table.has_chains && top.cell > FORK {
                    top.replace(1);
                    enter!(table.end_of_chain(stack[top.index - 1], top.cell));
                } else if let Some(forks) = forks.as_mut().filter(|_| table.forks && top.cell == FORK) {
                    if !forks.has_choice() {
                        probe.forget_above(core::mem::replace(&mut top.low_water, top.index + 1));
                        let (states, lexer) = (&stack[..=top.index], &mut *lexer);
                        let mut lex = move |position, acceptable: &mut dyn FnMut(Token) -> bool| {
                            lex(lexer, position, Acceptable::by(acceptable))
                        };
                        forks.read_ahead(&mut probe, states, lexeme.in_registers(), &mut lex, &mut watcher)?;
                    }
                    (rereads, is_ahead) = (false, true);
                    top.cell = match forks.choose()? {
                        Step::Shift(next) => next.0 << 2 | PUSH,
                        Step::Reduce(production) => production.0 << 2 | REDUCE,
                        step => return (step == Step::Accept).then_some(()),
                    };
                    continue;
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
            shift(values, Shifted { token, span, position: position.offset() })?;
            (top.index, position) = (top.index + 1, next);
            if !table.dense.is_empty() && top.cell & PUSH_AND_REDUCE != 0 {
                reduce!();
            }
            enter!(State(top.cell >> 2));
            let states = stack.get(..=top.index).unwrap_or_default();
            watcher.pass(position.offset(), states);
            let work = if table.forks { forks.as_ref().and_then(HotForks::settled_work) } else { Some(0) };
            pass(values, lexer, position, states, work)?;
        }
    }
}

struct Top {
    index: usize,
    /// No state beneath this has changed since a token was last tried against the stack.
    low_water: usize,
    /// What to do next.
    cell: u32,
    /// Whether an effect has run since the next token was read.
    has_effect: bool,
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
    table: &'static Table,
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

    #[inline(always)]
    fn on_effect(&mut self) -> bool {
        self.top.has_effect = true;
        true
    }
}

/// The stack's memory. Depth is never more than the stack's height, so only growing has to think about it.
struct Storage {
    states: Vec<State>,
    /// The height at which to ask the watcher.
    limit: usize,
}

impl Storage {
    #[inline]
    fn new(beneath: &[State], top: State, limit: usize) -> Self {
        let mut states = alloc::vec![top; limit.min(beneath.len() + FIRST_STACK_SIZE)];
        states[..beneath.len()].copy_from_slice(beneath);
        Storage { states, limit }
    }

    /// The states, with `state` at `top`.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, top: usize, state: State, watcher: &mut dyn Watcher) -> Option<&mut [State]> {
        if top >= self.limit {
            watcher.is_within_limits().then_some(())?;
            self.limit = usize::MAX;
        }
        self.states.resize((top * 2).min(self.limit), state);
        Some(&mut self.states)
    }
}
