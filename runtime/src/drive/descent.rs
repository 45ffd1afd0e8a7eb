//! What keeps recursive descent within the depth limit and the stack.

use super::{Failures, Language};
use crate::Span;
use crate::error::Reporter;
use crate::interpret::{Interpreter, Nesting};
use crate::scan::At;
use crate::token::{Cursor, Lexeme, Lexer, Token};

/// How much of the stack `ll1` may use.
const LL1_STACK: usize = 1 << 20;
/// `auto` goes on with an explicit stack, so it need not wait that long.
const AUTO_STACK: usize = 1 << 18;

pub struct Guard<'input> {
    language: Language<'input>,
    stack_base: usize,
    stack_size: usize,
    /// Known once the cold path has read the whole input.
    nesting: Option<Nesting>,
    /// Whether other text may follow the sentence.
    pub is_prefix: bool,
}

/// How many more guarded calls may nest before the input's depth has to be measured.
#[derive(Clone, Copy)]
pub struct Nested(u32);

#[inline(always)]
fn stack_address() -> usize {
    let marker = 0u8;
    (&raw const marker).addr()
}

impl<'input> Guard<'input> {
    /// With `may_use_heap`, deep input is never refused for want of stack.
    #[inline]
    pub fn new(language: Language<'input>, may_use_heap: bool) -> (Self, Nested) {
        let stack_size = if may_use_heap { AUTO_STACK } else { LL1_STACK };
        // The cold path may count a level more than there are guarded calls.
        let calls = u32::try_from(language.grammar.max_depth().saturating_sub(2)).unwrap_or(u32::MAX);
        (Guard { language, stack_base: stack_address(), stack_size, nesting: None, is_prefix: false }, Nested(calls))
    }

    #[inline(always)]
    fn is_stack_low(&self) -> bool {
        self.stack_base.abs_diff(stack_address()) > self.stack_size
    }

    /// `None` if the call must not be made on the real stack.
    #[inline(always)]
    pub fn enter(&self, nested: Nested) -> Option<Nested> {
        if self.is_stack_low() { None } else { nested.0.checked_sub(1).map(Nested) }
    }

    /// Whether the refused call at `offset` may go on with an explicit stack.
    #[cold]
    pub fn may_resume<E>(&mut self, offset: usize, lexer: &mut dyn Lexer, failure: &mut Failures<E>) -> Option<()> {
        let (language, is_prefix) = (self.language, self.is_prefix);
        let check = || if is_prefix { language.interpreter(lexer).check_prefix() } else { language.check(lexer) };
        let nesting = self.nesting.map_or_else(check, Ok).and_then(|nesting| {
            if self.stack_size == LL1_STACK && nesting.depth > Nesting::SHALLOW && self.is_stack_low() {
                return Err(
                    Reporter::new(self.language.grammar, self.language.source).out_of_stack(Span::new(offset, offset))
                );
            }
            Ok(nesting)
        });
        self.nesting = nesting.map_err(|error| failure.refuse(error)).ok();
        self.nesting.map(drop)
    }
}

/// The lookahead of a parser that reads its tokens from a [`Lexer`].
#[derive(Clone, Copy)]
pub struct NextToken {
    pub lexeme: Lexeme,
    pub position: Cursor,
    /// Where the span of a rule starts if this is its first token.
    start: usize,
}

impl NextToken {
    #[inline]
    pub fn read(lexer: &mut dyn Lexer, position: Cursor) -> Self {
        lexer.release(position);
        let lexeme = lexer.lex(position, &mut |_| true);
        NextToken { lexeme, position, start: lexer.start_of_text(lexeme) }
    }

    /// Here the key is the token's own number.
    #[inline]
    pub fn at(self) -> At {
        At { start: self.start, key: self.lexeme.token.0 }
    }
}

/// Reads contextual and layout tokens for recursive descent, which has no stack to try them against: the interpreter runs beside it.
pub struct Guided<'input, 'lexer> {
    interpreter: Interpreter<'input, 'lexer>,
    last: Option<(Cursor, Lexeme)>,
}

impl<'input, 'lexer> Guided<'input, 'lexer> {
    pub fn new(language: Language<'input>, lexer: &'lexer mut dyn Lexer) -> Self {
        Guided { interpreter: language.interpreter(lexer), last: None }
    }
}

impl Lexer for Guided<'_, '_> {
    /// It reads only the next token, or the last one again.
    fn lex(&mut self, position: Cursor, _: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        match self.last {
            Some((last, lexeme)) if last == position => lexeme,
            _ => self.last.insert((position, self.interpreter.read())).1,
        }
    }

    fn start_of_text(&mut self, lexeme: Lexeme) -> usize {
        self.interpreter.lexer.start_of_text(lexeme)
    }
}
