//! Tokens, and where the interpreters get them.

use crate::Span;

/// A terminal, numbered as in `sentential-core`, or one of the two marks for text that is no token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Token(pub u32);

impl Token {
    pub const END: Token = Token(0);
    /// The recovery point `error`. No lexer yields it.
    pub const ERROR: Token = Token(1);
    /// Text that matches no token. Its span is never empty in text, and splits no character.
    pub const INVALID: Token = Token(u32::MAX);
    /// A scanner found no end. The span is its opening.
    pub const UNTERMINATED: Token = Token(u32::MAX - 1);

    #[inline]
    pub const fn is_valid(self) -> bool {
        self.0 < Self::UNTERMINATED.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub token: Token,
    /// For the end of input, the empty span at the input's length.
    pub span: Span,
    /// The position to read the next lexeme from.
    pub next: usize,
}

impl Lexeme {
    /// The text that goes with it when it is skipped. A token that never ends takes the rest of the input.
    pub(crate) fn extent(self, source: &[u8]) -> Span {
        if self.token == Token::UNTERMINATED { Span::new(self.span.start, source.len()) } else { self.span }
    }
}

/// A lexer that can read from any position that it has handed out. The first is 0.
/// In text a position is a byte offset; with `extern token` it counts tokens.
pub trait Lexer {
    /// The first lexeme from `position` that is not skipped.
    /// `acceptable` is asked only in grammars that have `contextual` or `verbatim` tokens.
    fn lex(&mut self, position: usize, acceptable: &mut dyn FnMut(Token) -> bool) -> Lexeme;
}
