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
pub use language::Language;
pub use replay::Replay;
pub use spans::{Spans, between};
pub use table::{Table, TableDriver};

use crate::event::Shifted;
use crate::tables::{Production, Rule, Symbol};
use crate::{ParseError, Span};
use alloc::vec::Vec;

/// A production that has been reduced. Generated code knows all of it as constants.
pub struct Reduced {
    pub length: usize,
    pub rule: Rule,
    /// The dense table's cell for the goto on `rule`, if that is the same in every state.
    pub only_goto: Option<u32>,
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
    /// `None` from any step or from this means failure.
    fn drive<V>(
        self,
        values: &mut V,
        shift: impl FnMut(&mut V, Shifted) -> Option<()>,
        reduce: impl FnMut(&mut V, Production) -> Option<Reduced>,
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
