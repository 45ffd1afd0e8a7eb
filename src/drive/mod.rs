//! What generated parsers are made of: the drivers that feed their actions, and what they do when one stops.

mod action;
mod descent;
mod external;
mod language;
mod replay;
mod spans;
mod table;

pub use action::{Argument, Borrowed, Message, apply, fail, fail_with_message, items_of, result_of, typed};
pub use descent::{Guard, Guided, Nested, NextToken};
pub use external::{External, Item};
pub use language::{Goal, Language};
pub use replay::Replay;
pub use spans::{Spans, between};
pub use table::{Table, TableDriver};

use crate::tables::{Production, Rule, Symbol};
use crate::token::Token;
use crate::{ParseError, Span};
use alloc::vec::Vec;

/// A token that the parser has taken.
#[derive(Clone, Copy)]
pub struct Shifted {
    pub token: Token,
    pub span: Span,
    /// Where the lexer read it from.
    pub position: usize,
}

/// What only recovery does to the values.
pub enum Recovery {
    Discard(Symbol),
    Error(ParseError, Span),
}

/// Runs a parse, and reports its steps in post-order. `values` is the generated parser's typed stacks.
///
/// The steps are closures, because only inside one function can rustc infer the type of a group with actions.
pub trait Driver {
    /// `reduce` gives back the production's length and rule. `None` from any step or from this means failure.
    fn drive<V>(
        self,
        values: &mut V,
        shift: impl FnMut(&mut V, Shifted) -> Option<()>,
        reduce: impl FnMut(&mut V, Production) -> Option<(usize, Rule)>,
        recover: impl FnMut(&mut V, Recovery),
    ) -> Option<()>;
}

/// Moves the last `count` items to a vector of just that size.
#[inline]
pub fn take_last<T>(stack: &mut Vec<T>, count: usize) -> Vec<T> {
    stack.split_off(stack.len() - count)
}

/// Drops the last `count` items.
#[inline]
pub fn drop_last<T>(stack: &mut Vec<T>, count: usize) {
    stack.truncate(stack.len() - count);
}
