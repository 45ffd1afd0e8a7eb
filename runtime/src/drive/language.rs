//! The cold path of one grammar, as its entry points call it.

use super::{Reason, Replay};
use crate::error::Locator;
use crate::event::Goal;
use crate::interpret::{Interpreter, Nesting};
use crate::tables::{GrammarTables, MachineTables};
use crate::token::Lexer;
use crate::{ErrorKind, ParseError, Span, Tree};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// One entry point on one input.
#[derive(Clone, Copy)]
pub struct Language<'input> {
    pub grammar: &'static GrammarTables,
    pub machine: &'static MachineTables,
    pub entry: usize,
    pub source: &'input [u8],
}

impl<'input> Language<'input> {
    pub(crate) fn interpreter<'lexer>(self, lexer: &'lexer mut dyn Lexer) -> Interpreter<'input, 'lexer> {
        Interpreter::new(self.grammar, self.machine, self.entry, self.source, lexer)
    }

    /// The error of `parse`, unless the input has none but an action's.
    pub fn check(self, lexer: &mut dyn Lexer) -> Result<Nesting, ParseError> {
        lexer.verdict().unwrap_or_else(|| self.interpreter(lexer).check())
    }

    /// The interpreter's events for `goal`, to build values from.
    #[inline]
    pub fn replay<'a>(self, goal: Goal, lexer: &'a mut dyn Lexer) -> Replay<'a>
    where
        'input: 'a,
    {
        Replay::new(Box::new(self.interpreter(lexer).events(goal)))
    }

    /// The tree of the whole input, with its named skips, and the errors.
    pub fn tree<E>(self, lexer: &mut dyn Lexer) -> (Tree<'input>, Vec<ParseError<E>>) {
        let (tree, errors) = self.interpreter(lexer).tree();
        (tree.with_named_skips(lexer), errors.into_iter().map(ParseError::from_syntax).collect())
    }

    /// Why the hot path stopped.
    #[cold]
    pub fn explain<E>(self, failure: Option<ParseError<E>>, lexer: &mut dyn Lexer) -> ParseError<E> {
        first_error(failure, &mut || self.check(lexer).map(drop))
    }
}

/// A syntax error comes before an action's, wherever it is.
pub(super) fn first_error<E>(
    failure: Option<ParseError<E>>,
    check: &mut dyn FnMut() -> Result<(), ParseError>,
) -> ParseError<E> {
    match failure {
        Some(error) if error.kind() != ErrorKind::Action => error,
        _ => check().map_or_else(ParseError::from_syntax, |()| failure.unwrap_or_else(disagreement)),
    }
}

/// The hot path refused an input that the cold path accepts. Only a scanner that changes its answer can cause that.
pub(crate) fn disagreement<E>() -> ParseError<E> {
    let reason = Reason::Message("the lexer read the same input in two ways".into());
    ParseError::of_action(&mut Locator::new(&[]), Span::default(), reason)
}
