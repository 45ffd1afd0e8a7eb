//! The cold path: one interpreter of stack machines, for all grammars. It runs no action.
//!
//! A token is always tried against the stack before anything is reduced on it. So at an error the stack is as the
//! last shift left it, and the tokens that it accepts are exactly those that could come next.

mod ahead;
mod depth;
mod events;
mod parser;
mod recover;
mod watch;

pub(crate) use depth::Depth;
pub(crate) use parser::{Parser, Progress};
pub use watch::Fate;

use crate::ParseError;
use crate::error::Reporter;
use crate::fork::{Forks, Obstacle};
use crate::probe::Branch;
use crate::tables::{GrammarTables, MachineTables};
use crate::token::{Cursor, Lexeme, Lexer, Token};
use ahead::Ahead;
use alloc::boxed::Box;

/// One parse of one input: `Interpreter::new(&GRAMMAR, &MACHINE, entry, source, &mut lexer).check()`.
pub struct Interpreter<'input, 'lexer> {
    pub(crate) parser: Parser,
    pub(crate) reporter: Reporter<'input>,
    pub(crate) lexer: &'lexer mut dyn Lexer,
    pub(crate) source: &'input [u8],
    pub(crate) entry: usize,
    /// Where the next lexeme is read from.
    pub(crate) position: Cursor,
    pub(crate) ahead: Option<Box<Ahead>>,
    /// Whether `recover` has met a bracket that the rest of the input does not close.
    has_unclosed_bracket: bool,
}

/// How deeply a valid input nests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nesting {
    /// The greatest depth if that is over [`Nesting::SHALLOW`]; else a bound on it that is not.
    pub depth: usize,
}

impl Nesting {
    /// The depth that every algorithm admits under the default limit.
    pub const SHALLOW: usize = 500;
}

impl<'input, 'lexer> Interpreter<'input, 'lexer> {
    pub fn new(
        grammar: &'static GrammarTables,
        machine: &'static MachineTables,
        entry: usize,
        source: &'input [u8],
        lexer: &'lexer mut dyn Lexer,
    ) -> Self {
        let (mut parser, reporter) = (Parser::new(grammar, machine, entry), Reporter::new(grammar, source));
        let ahead = machine.has_forks().then(|| Box::new(Ahead::new(Forks::new(parser.probe_and_stack().0))));
        let position = Cursor::default();
        Interpreter { parser, reporter, lexer, source, entry, position, ahead, has_unclosed_bracket: false }
    }

    /// The first syntax error or limit that is passed, or else the smallest ambiguity, if the input has one.
    pub fn check(mut self) -> Result<Nesting, ParseError> {
        loop {
            let lexeme = self.peek();
            if !self.take(lexeme) {
                return Err(self.refusal(lexeme));
            }
            if lexeme.token == Token::END {
                return self.smallest_ambiguity().map_or_else(|| Ok(self.parser.nesting()), Err);
            }
            if self.parser.is_too_deep() {
                return Err(self.reporter.too_deep(lexeme.span));
            }
            self.position = lexeme.next;
        }
    }

    /// The next token, for a parser that cannot tell by itself which contextual tokens are acceptable.
    /// The end of input, or a token that cannot come next, is given again and again. Depth is not checked.
    pub fn read(&mut self) -> Lexeme {
        let lexeme = self.peek();
        if lexeme.token != Token::END && self.take(lexeme) {
            self.position = lexeme.next;
        }
        lexeme
    }

    /// Takes `lexeme` with all its reductions, if it is acceptable.
    #[inline]
    fn take(&mut self, lexeme: Lexeme) -> bool {
        if self.ahead.is_none() {
            return self.parser.take(lexeme.token);
        }
        self.accepts(lexeme.token)
            && loop {
                match self.step(lexeme) {
                    Progress::Reduced(_) => {}
                    progress => break !matches!(progress, Progress::Forked),
                }
            }
    }

    /// Whether the next token can be taken.
    #[inline]
    pub(crate) fn accepts(&mut self, token: Token) -> bool {
        match &self.ahead {
            Some(ahead) if ahead.obstacle().is_some() => false,
            Some(ahead) if !ahead.forks.choices.is_empty() => true,
            _ => self.parser.accepts(token),
        }
    }

    pub(crate) fn peek(&mut self) -> Lexeme {
        match self.ahead.as_ref().and_then(|ahead| ahead.lexemes.front()) {
            Some(&lexeme) => lexeme,
            None => self.lexer.lex(self.position, &mut |token| self.parser.accepts(token)),
        }
    }

    /// The lexeme at `position`, as it reads on a branch of the stack.
    pub(crate) fn peek_on(&mut self, branch: &Branch, position: Cursor) -> Lexeme {
        self.lexer.lex(position, &mut |token| self.parser.accepts_on(branch, token))
    }

    /// Why the next lexeme is not taken.
    fn refusal(&mut self, found: Lexeme) -> ParseError {
        self.limit_before(found).unwrap_or_else(|| self.unexpected(&Branch::of(self.parser.stack()), found))
    }

    /// The error of `found` on a branch. If reading ahead ended at the next token, that knows of more readings.
    pub(crate) fn unexpected(&mut self, branch: &Branch, found: Lexeme) -> ParseError {
        let expected = match self.ahead.as_ref().and_then(|ahead| ahead.obstacle()) {
            Some((Obstacle::Unexpected, expected)) => expected.to_vec(),
            _ => self.parser.expected(branch),
        };
        let span = self.lexer.place_of(found);
        self.reporter.unexpected(Lexeme { span, ..found }, &expected)
    }

    /// The input will not go on as reading ahead found it.
    pub(crate) fn forget_ahead(&mut self) {
        self.ahead.iter_mut().for_each(|ahead| ahead.forget());
    }
}
