//! Parses a string of tokens as a textbook does, and keeps every step.
//!
//! The input has no end marker. A token that the grammar lacks is simply one that never fits.

mod backtrack;

mod operators;
mod predictive;
mod shift_reduce;
mod tree;

pub use backtrack::backtrack;
pub use operators::{operator_precedence, relation};
pub use predictive::{is_synch, predictive};
pub use shift_reduce::{shift_reduce, shift_reduce_choosing};
pub use tree::{Form, Side, Tree, TreeNode, TreeNodeId};

use crate::grammar::Symbol;
use crate::ids::{Id, IdVec, ProductionId, RuleId, StateId, TokenId, id};
use crate::set::TokenSet;

/// A parse takes at most this many steps, and [`MAX_STEPS_PER_TOKEN`] more for each token.
const MAX_STEPS: usize = 1_000_000;
const MAX_STEPS_PER_TOKEN: usize = 100;

#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// Empty unless they were asked for.
    pub steps: Vec<Step>,
    /// If the input was accepted with no error.
    pub tree: Option<Tree>,
    pub errors: Vec<Stuck>,
    /// The parse reached its limit of steps, and so proves nothing.
    pub gave_up: bool,
    cells: IdVec<CellId, Cell>,
    keeps_steps: bool,
    steps_left: usize,
}

/// A configuration, and what the parser does in it.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub stack: Stack,
    /// The index of the next token.
    pub position: usize,
    pub action: Move,
    /// The table had several entries here.
    pub conflict: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Predict(ProductionId),
    Match(TokenId),
    /// Precedence climbing: what was parsed becomes the first symbol of this production.
    Climb(ProductionId),
    /// Precedence climbing: no operator binds tightly enough.
    Descend,
    Shift(StateId),
    /// A shift under operator precedence.
    Take,
    Reduce(ProductionId),
    Try(ProductionId),
    /// Backtracking meets a dead end.
    Fail,
    /// Backtracking takes this choice back. The step has the configuration in which it was made.
    Reset(ProductionId),
    /// Panic mode drops the next token.
    Skip,
    /// Panic mode drops the top of the stack.
    Pop(Symbol),
    Accept,
    /// The end of a parse that recovered from errors.
    Finish,
    Error,
    /// See [`Trace::stop_too_deep`].
    TooDeep,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stuck {
    pub position: usize,
    pub expected: TokenSet,
}

id!(CellId);

#[derive(Clone, Copy, Debug)]
struct Cell {
    entry: Entry,
    below: Stack,
    /// The stack from the first entry that is not an [`Entry::End`]. Right recursion piles those up.
    shown: Stack,
}

/// Stacks share their lower parts, so the size of a trace is linear in its steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stack(Option<CellId>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    Symbol(Symbol),
    /// An LR state, with the symbol that led to it.
    State(Option<Symbol>, StateId),
    /// Precedence climbing may extend the rule here. It is the last symbol of `within`, if that is its own.
    Operators {
        rule: RuleId,
        within: Option<ProductionId>,
    },
    /// The end of a predicted production. [`Trace::entries`] leaves it out.
    End(ProductionId),
}

impl Trace {
    fn new(input: &[TokenId], keeps_steps: bool) -> Self {
        Trace { keeps_steps, steps_left: MAX_STEPS + MAX_STEPS_PER_TOKEN * input.len(), ..Trace::default() }
    }

    /// From the top down.
    pub fn entries(&self, mut stack: Stack) -> impl Iterator<Item = Entry> {
        std::iter::from_fn(move || {
            let (entry, below) = self.pop(self.cells[stack.0?].shown)?;
            stack = below;
            Some(entry)
        })
    }

    /// Ends the parse once it has taken the token at `position`. A textbook's parser has no limit of its own on nesting.
    pub fn stop_too_deep(&mut self, position: usize) {
        let kept = self.steps.iter().position(|step| step.position > position);
        self.steps.truncate(kept.map_or(self.steps.len(), |last| last + 1));
        if let Some(last) = self.steps.last_mut() {
            (last.action, last.conflict) = (Move::TooDeep, false);
        }
        (self.tree, self.errors, self.gave_up) = (None, Vec::new(), false);
    }

    fn push(&mut self, stack: Stack, entry: Entry) -> Stack {
        let top = Stack(Some(CellId::new(self.cells.len())));
        let shown = match entry {
            Entry::End(_) => stack.0.map_or(stack, |cell| self.cells[cell].shown),
            _ => top,
        };
        self.cells.push(Cell { entry, below: stack, shown });
        top
    }

    fn pop(&self, stack: Stack) -> Option<(Entry, Stack)> {
        stack.0.map(|cell| (self.cells[cell].entry, self.cells[cell].below))
    }

    fn record(&mut self, stack: Stack, position: usize, action: Move, conflict: bool) {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.gave_up = self.steps_left == 0;
        if self.keeps_steps {
            self.steps.push(Step { stack, position, action, conflict });
        }
    }
}

fn token_at(input: &[TokenId], position: usize) -> TokenId {
    input.get(position).copied().unwrap_or(TokenId::END)
}
