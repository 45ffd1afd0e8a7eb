//! A parse as a stream of events in post-order, from which generated code builds values.

use crate::tables::{Production, Symbol};
use crate::token::Token;
use crate::{ParseError, Span};
use alloc::vec::Vec;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// A token is taken; never the end of input. The lexer read it from `position`.
    Shift { token: Token, span: Span, position: usize },
    /// The production's symbols are the last ones, and become its rule.
    Reduce(Production),
    /// Recovery drops the last symbol, which may be `error` itself.
    Discard(Symbol),
    /// `error` is taken. The span covers the symbols just discarded and the tokens skipped.
    Error(ParseError, Span),
}

/// An engine. It reads no further than it must for the next event.
pub trait Events {
    /// `None` once the input is accepted or the engine has given up.
    fn next(&mut self) -> Option<Event>;

    /// Runs through any events that are left, and says how the parse ended. Call it once.
    fn finish(&mut self) -> Outcome;
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// Whether the events left exactly the entry point's symbol. If not, there is an error.
    pub accepted: bool,
    /// The end of the last token taken, in bytes.
    pub end: usize,
    /// In input order, with those of [`Event::Error`] among them.
    pub errors: Vec<ParseError>,
}
