//! A finished derivation, as the events of a parse.

use crate::event::{Event, Events, Outcome};
use crate::tables::{Production, Rule};
use crate::token::{Lexeme, Token};
use crate::{ParseError, Span};
use alloc::vec::{self, Vec};

/// A token, or `error` with the text that it stands for.
#[derive(Clone, Copy)]
pub(super) struct Taken {
    pub token: Token,
    pub span: Span,
    /// Where the lexer read it from.
    pub position: usize,
}

impl Taken {
    pub fn new(lexeme: Lexeme, position: usize) -> Self {
        Taken { token: lexeme.token, span: lexeme.span, position }
    }
}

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
    tokens: vec::IntoIter<Taken>,
    /// One for each `error` among the tokens.
    recovered: vec::IntoIter<ParseError>,
    outcome: Outcome,
}

impl Derivation {
    pub fn new(moves: Vec<Move>, tokens: Vec<Taken>, recovered: Vec<ParseError>, errors: Vec<ParseError>) -> Self {
        let outcome = Outcome { accepted: true, end: tokens.last().map_or(0, |last| last.span.end), errors };
        Derivation { moves: moves.into_iter(), tokens: tokens.into_iter(), recovered: recovered.into_iter(), outcome }
    }

    pub fn failed(errors: Vec<ParseError>) -> Self {
        let mut derivation = Self::new(Vec::new(), Vec::new(), Vec::new(), errors);
        derivation.outcome.accepted = false;
        derivation
    }
}

impl Events for Derivation {
    fn next(&mut self) -> Option<Event> {
        Some(match self.moves.next()? {
            Move::Reduce(production) => Event::Reduce(production),
            Move::Shift => match self.tokens.next()? {
                Taken { token: Token::ERROR, span, .. } => Event::Error(self.recovered.next()?, span),
                Taken { token, span, position } => Event::Shift { token, span, position },
            },
            Move::Cut(..) => unreachable!("only `tree` uses panic mode, and it reads the moves itself"),
        })
    }

    fn finish(&mut self) -> Outcome {
        core::mem::take(&mut self.outcome)
    }
}
