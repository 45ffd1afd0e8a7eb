//! The cold path: one interpreter of stack machines, for all grammars. It runs no action.
//!
//! A token is always tried against the stack before anything is reduced on it. So at an error the stack is as the
//! last shift left it, and the tokens that it accepts are exactly those that could come next.

mod depth;
mod events;
mod parser;
mod recover;

pub(crate) use parser::{Parser, Progress};

use crate::ParseError;
use crate::error::Reporter;
use crate::probe::Branch;
use crate::tables::{GrammarTables, MachineTables};
use crate::token::{Lexeme, Lexer, Token};

/// One parse of one input: `Interpreter::new(&GRAMMAR, &MACHINE, entry, source, &mut lexer).check()`.
pub struct Interpreter<'input, 'lexer> {
    pub(crate) parser: Parser,
    pub(crate) reporter: Reporter<'input>,
    pub(crate) lexer: &'lexer mut dyn Lexer,
    pub(crate) source: &'input [u8],
    pub(crate) entry: usize,
    /// Where the next lexeme is read from.
    pub(crate) position: usize,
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
        let (parser, reporter) = (Parser::new(grammar, machine, entry), Reporter::new(grammar, source));
        Interpreter { parser, reporter, lexer, source, entry, position: 0 }
    }

    /// The first syntax error or `TooDeep`, if the input has one.
    pub fn check(mut self) -> Result<Nesting, ParseError> {
        loop {
            let lexeme = self.peek();
            if !self.parser.take(lexeme.token) {
                return Err(self.unexpected(lexeme));
            }
            if lexeme.token == Token::END {
                return Ok(self.parser.nesting());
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
        if lexeme.token != Token::END && self.parser.take(lexeme.token) {
            self.position = lexeme.next;
        }
        lexeme
    }

    pub(crate) fn peek(&mut self) -> Lexeme {
        self.lexer.lex(self.position, &mut |token| self.parser.accepts(token))
    }

    /// The lexeme at `position`, as it reads on a branch of the stack.
    pub(crate) fn peek_on(&mut self, branch: &Branch, position: usize) -> Lexeme {
        self.lexer.lex(position, &mut |token| self.parser.accepts_on(branch, token))
    }

    fn unexpected(&mut self, found: Lexeme) -> ParseError {
        let expected = self.parser.expected(&Branch::of(self.parser.stack()));
        self.reporter.unexpected(found, &expected)
    }
}
