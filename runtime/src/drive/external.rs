//! Tokens from the user's own lexer. It cannot be replayed, so each token's kind and span are kept as it passes.

use crate::Span;
use crate::token::{Cursor, Lexeme, Lexer, Token};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

/// What the lexer of an `extern token` grammar yields: `(T, Range<usize>)`, or `(Result<T, E>, Range<usize>)`.
#[diagnostic::on_unimplemented(
    message = "the lexer must yield `({T}, Range<usize>)` or `(Result<{T}, _>, Range<usize>)`",
    label = "this yields `{Self}`",
    note = "with logos, pass `lexer.spanned()`"
)]
pub trait Item<T> {
    fn split(self) -> (Option<T>, Range<usize>);
}

impl<T> Item<T> for (T, Range<usize>) {
    #[inline]
    fn split(self) -> (Option<T>, Range<usize>) {
        (Some(self.0), self.1)
    }
}

impl<T, E> Item<T> for (Result<T, E>, Range<usize>) {
    #[inline]
    fn split(self) -> (Option<T>, Range<usize>) {
        (self.0.ok(), self.1)
    }
}

/// The parser takes values from it while an interpreter reads ahead in it, so it is shared.
pub struct External<'a, T> {
    state: RefCell<State<'a, T>>,
    classify: fn(&T) -> Token,
    source: &'a [u8],
    is_text: bool,
}

struct State<'a, T> {
    items: Option<&'a mut dyn Iterator<Item = (Option<T>, Range<usize>)>>,
    seen: Vec<(Token, Span)>,
    /// The last tokens seen, whose values may still be taken.
    values: VecDeque<Option<T>>,
}

impl<'a, T> External<'a, T> {
    pub fn new(
        source: &'a [u8],
        is_text: bool,
        items: &'a mut dyn Iterator<Item = (Option<T>, Range<usize>)>,
        classify: fn(&T) -> Token,
    ) -> Self {
        let state = State { items: Some(items), seen: Vec::new(), values: VecDeque::new() };
        External { state: RefCell::new(state), classify, source, is_text }
    }

    /// The token at `position`. Those before it are dropped.
    #[inline]
    pub fn take(&self, position: usize) -> Option<T> {
        let state = &mut *self.state.borrow_mut();
        while state.seen.len() - state.values.len() < position {
            state.values.pop_front();
        }
        state.values.pop_front()?
    }

    /// The nearest offset up to `offset` at which the source can be cut.
    fn boundary(&self, offset: usize) -> usize {
        let mut offset = offset.min(self.source.len());
        while self.is_text && self.source.get(offset).is_some_and(|byte| byte & 0xC0 == 0x80) {
            offset -= 1;
        }
        offset
    }

    fn read(&self, state: &mut State<'a, T>) {
        let Some((value, range)) = state.items.as_mut().and_then(Iterator::next) else {
            state.items = None;
            return;
        };
        // Tokens that a lexer makes up, such as an inserted `;`, may overlap their neighbours.
        let previous_end = state.seen.last().map_or(0, |(_, span)| span.end);
        let (start, end) = (self.boundary(range.start), self.boundary(range.end));
        let is_in_source = start <= end && (start..end) == range;
        let token = value.as_ref().filter(|_| is_in_source).map_or(Token::INVALID, self.classify);
        state.seen.push((token, Span::new(start.max(previous_end), end.max(start).max(previous_end))));
        state.values.push_back(value);
    }
}

impl<T> Lexer for &External<'_, T> {
    #[inline]
    fn lex(&mut self, cursor: Cursor, _: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        let (state, position) = (&mut *self.state.borrow_mut(), cursor.offset);
        while state.seen.len() <= position && state.items.is_some() {
            self.read(state);
        }
        match state.seen.get(position) {
            Some(&(token, span)) => Lexeme { token, span, next: Cursor::at(position + 1) },
            None => Lexeme { token: Token::END, span: Span::new(self.source.len(), self.source.len()), next: cursor },
        }
    }
}
