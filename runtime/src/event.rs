//! A parse as a stream of events in post-order, from which generated code builds values.

use crate::tables::{Production, Symbol};
use crate::token::Token;
use crate::{ParseError, Span};
use alloc::vec::Vec;

/// How much of the input a parse is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// All of it, up to the first error.
    Whole,
    /// Up to the first token that cannot continue, which counts as the end of input.
    Prefix,
    /// All of it, resuming at `error` alternatives.
    Recover,
}

/// A token that the parser has taken.
#[derive(Clone, Copy)]
pub struct Shifted {
    pub token: Token,
    pub span: Span,
    /// The offset of the cursor that it was read from.
    pub position: usize,
}

pub enum Event {
    /// Never the end of input.
    Shift(Shifted),
    /// The production's symbols are the last ones, and become its rule.
    Reduce(Production),
    /// Recovery drops the last symbol, which may be `error` itself.
    Discard(Symbol),
    /// `error` is taken. The span covers the symbols just discarded and the tokens skipped.
    Error(ParseError, Span),
}

/// The events of one parse.
pub trait Events {
    /// `None` once the input is accepted or the parser has given up.
    fn next(&mut self) -> Option<Event>;

    /// Runs through any events that are left, and says how the parse ended. Call it once.
    fn finish(&mut self) -> Outcome;
}

#[derive(Default)]
pub struct Outcome {
    /// Whether the events left exactly the entry point's symbol. If not, there is an error.
    pub accepted: bool,
    /// The end of the last token taken, in bytes.
    pub end: usize,
    /// In input order, with those of [`Event::Error`] among them.
    pub errors: Vec<ParseError>,
}
