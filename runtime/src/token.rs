//! Tokens, and where the interpreters get them.

use crate::drive::Spans;
use crate::interpret::Nesting;
use crate::scan::LayoutState;
use crate::tables::Production;
use crate::{ParseError, Span};
use alloc::vec::Vec;

/// A terminal, numbered as in `sentential-automata`, or a mark for something else.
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
    /// A line whose indentation matches no open block.
    pub const BAD_INDENTATION: Token = Token(u32::MAX - 2);
    /// Only a question: whether some verbatim token may be acceptable. Yes is never wrong, but leads to more questions.
    pub const ANY_VERBATIM: Token = Token(u32::MAX - 3);

    /// Whether it is a token of the grammar, rather than a kind of invalid text.
    #[inline]
    pub const fn is_valid(self) -> bool {
        self.0 < Self::ANY_VERBATIM.0
    }
}

/// A skip that has a name, numbered among all skips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NamedSkip(pub(crate) u16);

/// A lexer's place in the input, which can be saved and read from again. The default is the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cursor {
    /// In bytes; with `extern token` it counts tokens.
    pub offset: usize,
    pub(crate) layout: LayoutState,
}

impl Cursor {
    /// In a grammar without `newline`, where the offset is all there is to know.
    #[inline]
    pub fn at(offset: usize) -> Self {
        Cursor { offset, layout: LayoutState::default() }
    }
}

/// A [`Cursor`], or on the hot path of a grammar without `newline` just its offset.
pub trait Position: Copy + Default {
    fn of(cursor: Cursor) -> Self;
    fn cursor(self) -> Cursor;

    #[inline(always)]
    fn offset(self) -> usize {
        self.cursor().offset
    }
}

impl Position for usize {
    #[inline(always)]
    fn of(cursor: Cursor) -> usize {
        cursor.offset
    }

    #[inline(always)]
    fn cursor(self) -> Cursor {
        Cursor::at(self)
    }
}

impl Position for Cursor {
    #[inline(always)]
    fn of(cursor: Cursor) -> Cursor {
        cursor
    }

    #[inline(always)]
    fn cursor(self) -> Cursor {
        self
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme<P = Cursor> {
    pub token: Token,
    /// For the end of input, the empty span at the input's length.
    pub span: Span,
    /// Where to read the next lexeme from.
    pub next: P,
}

impl<C> Lexeme<C> {
    /// The same, field by field. A lexeme that comes from memory and is passed on whole keeps all others there too,
    /// where loading a span has to wait for the stores of its halves.
    #[inline(always)]
    pub fn in_registers(self) -> Self {
        let Lexeme { token, span: Span { start, end }, next } = self;
        // `min` changes nothing, but the compiler cannot know, and so makes no plain copy of this.
        Lexeme { token, span: Span::new(start.min(end), end), next }
    }
}

impl Lexeme {
    /// The text that goes with it when it is skipped. A token that never ends takes the rest of the input.
    pub(crate) fn extent(self, source: &[u8]) -> Span {
        if self.token == Token::UNTERMINATED { Span::new(self.span.start, source.len()) } else { self.span }
    }
}

/// What repair or recovery does to the tokens at a cursor.
#[derive(Clone, Copy)]
pub enum Change {
    Insert(Token),
    /// The next lexeme is read as if it were not there.
    Delete(Lexeme),
    /// The parser does not take the next lexeme, but it still opens or closes its bracket.
    Skip(Lexeme),
    /// The parser gives up a token before the cursor.
    Discard(Token),
}

/// A lexer that can read from any cursor that it has handed out.
pub trait Lexer {
    /// The first lexeme from `cursor` that is not skipped.
    /// `acceptable` is asked only in grammars whose tokens depend on it, as `contextual` and `verbatim` ones do.
    fn lex(&mut self, cursor: Cursor, acceptable: &mut dyn FnMut(Token) -> bool) -> Lexeme;

    fn after(&mut self, cursor: Cursor, change: Change) -> Cursor {
        match change {
            Change::Insert(_) | Change::Discard(_) => cursor,
            Change::Delete(lexeme) | Change::Skip(lexeme) => lexeme.next,
        }
    }

    /// Whether a `verbatim` token is acceptable.
    fn expects_verbatim(&self, _acceptable: &mut dyn FnMut(Token) -> bool) -> bool {
        false
    }

    /// Adds the matches of named skips in `gap`, which is all the skipped text between two tokens.
    fn named_skips(&mut self, _gap: Span, _found: &mut Vec<(Span, NamedSkip)>) {}

    /// Where an error at `lexeme` points. For a token that indentation gives, that is its line, not its span.
    fn place_of(&mut self, lexeme: Lexeme) -> Span {
        lexeme.span
    }

    /// Whether a guard, or a scanner that sees the state, has had a part in a lexeme since this was last asked.
    fn has_asked_hooks(&mut self) -> bool {
        false
    }

    /// The longest `wanted` token that matches at `start`, if all guards held.
    fn might_be(&mut self, _start: usize, _wanted: &mut dyn FnMut(Token) -> bool) -> Option<Token> {
        None
    }

    /// Runs the effect of `production`, whose symbols are the last of `spans`.
    fn run_effect(&mut self, _production: Production, _spans: &Spans) {}

    /// Whether more input could turn `found`, or a lexeme before it, into one that is acceptable where it was read.
    fn could_change(&mut self, _found: Lexeme) -> bool {
        false
    }

    /// Forgets all that it has read, though its cursors stay good. Returns the first offset from which the rest of the
    /// input may have been an unfinished token.
    fn forget_text(&mut self) -> Option<usize> {
        Some(0)
    }

    /// The parser has taken all before `cursor`, and will not read it again.
    fn release(&mut self, _cursor: Cursor) {}

    /// What checking the input gives, from a lexer that has dropped its start and so has to check it as it goes.
    fn verdict(&mut self) -> Option<Result<Nesting, ParseError>> {
        None
    }

    /// Where the first text from `lexeme` on starts.
    fn start_of_text(&mut self, lexeme: Lexeme) -> usize {
        lexeme.span.start
    }
}

/// What the table driver holds its lexer as.
pub trait AsLexer {
    fn as_lexer(&mut self) -> &mut dyn Lexer;
}

impl<L: Lexer> AsLexer for L {
    #[inline(always)]
    fn as_lexer(&mut self) -> &mut dyn Lexer {
        self
    }
}

impl AsLexer for &mut (dyn Lexer + '_) {
    fn as_lexer(&mut self) -> &mut dyn Lexer {
        *self
    }
}
