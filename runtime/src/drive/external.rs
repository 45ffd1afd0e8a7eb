//! Tokens from the user's own lexer. It cannot be run again, so the latest tokens are kept as they pass.
//!
//! To explain an error, the cold path has to read the input from some point before it. So in `parse` an interpreter
//! *trails* the hot parser by a few thousand tokens, and those before it are dropped. Where both run the same machine,
//! the interpreter only takes over the hot parser's stack.

use super::{Language, Reason, Watcher};
use crate::interpret::{Nesting, Paused};
use crate::tables::State;
use crate::token::{Cursor, Lexeme, Lexer, Token};
use crate::{ErrorKind, ParseError, Span};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

/// Tokens are dropped this many at a time.
const BATCH: usize = 2048;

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
    window: RefCell<Window<'a, T>>,
    trail: RefCell<Trail<'a>>,
    classify: fn(&T) -> Token,
    source: &'a [u8],
    is_text: bool,
}

struct Window<'a, T> {
    items: Option<&'a mut dyn Iterator<Item = (Option<T>, Range<usize>)>>,
    /// The position of the first of `tokens`.
    first: usize,
    /// Each with its value, until that is taken.
    tokens: VecDeque<(Token, Span, Option<T>)>,
    /// Of the last token read.
    end: usize,
    /// Where the lexer gave an error.
    errors: Vec<Span>,
}

enum Trail<'a> {
    /// The interpreter is the parser, so nothing trails it.
    None,
    /// The interpreter is made when it first has to move.
    Behind {
        language: Language<'a>,
        shares_stack: bool,
        paused: Option<Box<Paused<'a>>>,
    },
    Done(Result<Nesting, ParseError>),
}

impl<'a, T> External<'a, T> {
    pub fn new(
        source: &'a [u8],
        is_text: bool,
        items: &'a mut dyn Iterator<Item = (Option<T>, Range<usize>)>,
        classify: fn(&T) -> Token,
    ) -> Self {
        let window = Window { items: Some(items), first: 0, tokens: VecDeque::new(), end: 0, errors: Vec::new() };
        External { window: RefCell::new(window), trail: RefCell::new(Trail::None), classify, source, is_text }
    }

    /// A hot parser will read the tokens. With `shares_stack`, its stack is one of the cold machine, with no fork open.
    pub fn trail(&self, language: Language<'a>, shares_stack: bool) {
        self.trail.replace(Trail::Behind { language, shares_stack, paused: None });
    }

    /// The value of the token at `position`.
    #[inline]
    pub fn take(&self, position: usize) -> Option<T> {
        let window = &mut *self.window.borrow_mut();
        window.tokens.get_mut(position - window.first)?.2.take()
    }

    /// Gives each `InvalidToken` error the reason that the lexer had. `reasons` are all of those, in order.
    #[cold]
    pub fn explain<E>(&self, errors: &mut [ParseError<E>], reasons: Vec<Reason<E>>) {
        let window = self.window.borrow();
        let mut reasons = window.errors.iter().zip(reasons).peekable();
        for error in errors.iter_mut().filter(|error| error.kind() == ErrorKind::InvalidToken) {
            while reasons.next_if(|&(&span, _)| span < error.span()).is_some() {}
            if let Some((_, reason)) = reasons.next_if(|&(&span, _)| span == error.span()) {
                error.give_reason(reason);
            }
        }
    }

    /// The start of the character that `offset` lies in.
    fn boundary(&self, mut offset: usize) -> usize {
        while self.is_text && self.source.get(offset).is_some_and(|byte| byte & 0xC0 == 0x80) {
            offset -= 1;
        }
        offset
    }

    fn read(&self, window: &mut Window<'a, T>) {
        let Some((value, range)) = window.items.as_mut().and_then(Iterator::next) else {
            window.items = None;
            return;
        };
        // Tokens that a lexer makes up, such as an inserted `;`, may overlap their neighbours.
        let (start, end) = (self.boundary(range.start), self.boundary(range.end));
        let is_whole = start <= end && (start..end) == range;
        let start = start.max(window.end);
        window.end = end.max(start);
        let span = Span::new(start, window.end);
        if value.is_none() {
            window.errors.push(span);
        }
        window.tokens.push_back((
            value.as_ref().filter(|_| is_whole).map_or(Token::INVALID, self.classify),
            span,
            value,
        ));
    }

    /// Moves the trailing interpreter up to `position`, where the hot parser has this `stack`. Returns whether it did.
    fn catch_up(&self, position: usize, stack: Option<&[State]>) -> bool {
        let trail = &mut *self.trail.borrow_mut();
        let Trail::Behind { language, shares_stack, paused } = trail else { return true };
        let stack = stack.filter(|_| *shares_stack);
        // Each copy of the stack is paid for by as many tokens.
        if stack.is_some_and(|stack| stack.len() > position - self.window.borrow().first) {
            return false;
        }
        let mut lexer = self;
        let mut interpreter = match paused.take() {
            Some(paused) => paused.resume(&mut lexer),
            None => language.interpreter(&mut lexer),
        };
        if let Some(stack) = stack {
            let window = self.window.borrow();
            let passed = window.tokens.range(..position - window.first).map(|&(token, span, _)| (token, span));
            interpreter.jump(passed, stack, Cursor::at(position));
        }
        match interpreter.check_until(position) {
            Some(verdict) => *trail = Trail::Done(verdict),
            None => *paused = Some(Box::new(interpreter.pause())),
        }
        true
    }

    #[inline(never)]
    fn drop_before(&self, position: usize, stack: Option<&[State]>) {
        if self.catch_up(position, stack) {
            let window = &mut *self.window.borrow_mut();
            window.tokens.drain(..position - core::mem::replace(&mut window.first, position));
        }
    }
}

impl<T> Watcher for &External<'_, T> {
    fn is_within_limits(&mut self) -> bool {
        self.verdict().is_some_and(|verdict| verdict.is_ok())
    }

    #[inline(always)]
    fn pass(&mut self, position: usize, stack: &[State]) {
        if position.is_multiple_of(BATCH) {
            self.drop_before(position, Some(stack));
        }
    }
}

impl<T> Lexer for &External<'_, T> {
    #[inline]
    fn lex(&mut self, cursor: Cursor, _: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        let window = &mut *self.window.borrow_mut();
        let index = cursor.offset - window.first;
        while window.tokens.len() <= index && window.items.is_some() {
            self.read(window);
        }
        let end = window.end.max(self.source.len());
        match window.tokens.get(index) {
            Some(&(token, span, _)) => Lexeme { token, span, next: Cursor::at(cursor.offset + 1) },
            None => Lexeme { token: Token::END, span: Span::new(end, end), next: cursor },
        }
    }

    #[inline]
    fn release(&mut self, cursor: Cursor) {
        if cursor.offset >= self.window.borrow().first + BATCH {
            self.drop_before(cursor.offset, None);
        }
    }

    fn verdict(&mut self) -> Option<Result<Nesting, ParseError>> {
        self.catch_up(usize::MAX, None);
        if let Trail::Done(verdict) = &*self.trail.borrow() { Some(verdict.clone()) } else { None }
    }
}
