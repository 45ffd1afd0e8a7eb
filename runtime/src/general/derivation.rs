//! A finished derivation, as the events of a parse.

use crate::ParseError;
use crate::event::{Event, Events, Outcome, Shifted};
use crate::tables::{Production, Rule};
use crate::token::Token;
use alloc::vec::{self, Vec};

#[derive(Clone, Copy)]
pub(super) enum Move {
    /// Takes the next token.
    Shift,
    Reduce(Production),
    /// Makes this many symbols into a rule, although they are only the start of a production. Only panic mode does.
    Cut(Rule, u32),
}

pub(super) struct Derivation {
    /// In post-order.
    moves: vec::IntoIter<Move>,
    /// An `error` among them has the span of the text that it stands for.
    tokens: vec::IntoIter<Shifted>,
    /// One for each `error` among the tokens.
    recovered: vec::IntoIter<ParseError>,
    outcome: Outcome,
}

impl Derivation {
    #[inline]
    pub fn new(moves: Vec<Move>, tokens: Vec<Shifted>, recovered: Vec<ParseError>, errors: Vec<ParseError>) -> Self {
        let outcome = Outcome { accepted: true, end: tokens.last().map_or(0, |last| last.span.end), errors };
        Derivation { moves: moves.into_iter(), tokens: tokens.into_iter(), recovered: recovered.into_iter(), outcome }
    }

    /// The result of a parse that gives no value.
    #[inline]
    pub fn failed(errors: Vec<ParseError>) -> Self {
        let mut derivation = Self::new(Vec::new(), Vec::new(), Vec::new(), errors);
        derivation.outcome.accepted = false;
        derivation
    }
}

impl Events for Derivation {
    #[inline]
    fn next(&mut self) -> Option<Event> {
        Some(match self.moves.next()? {
            Move::Reduce(production) => Event::Reduce(production),
            Move::Shift => match self.tokens.next()? {
                Shifted { token: Token::ERROR, span, .. } => Event::Error(self.recovered.next()?, span),
                shifted => Event::Shift(shifted),
            },
            Move::Cut(..) => unreachable!("only `tree` uses panic mode, and it reads the moves itself"),
        })
    }

    #[inline]
    fn finish(&mut self) -> Outcome {
        core::mem::take(&mut self.outcome)
    }
}
