//! The spans of the symbols on a driver's stack. Only grammars that ask for spans keep them.

use crate::Span;
use alloc::vec::Vec;

/// From the start of a first token to the end of a last. With no token between, that is empty and lies at `end`.
#[inline(always)]
pub fn between(start: usize, end: usize) -> Span {
    Span::new(start.min(end), end)
}

pub struct Spans {
    /// Those of the symbols that keep theirs. Beneath them lies the end of the token before them all.
    stack: Vec<Span>,
    /// Of the last token.
    pub end: usize,
}

impl Spans {
    #[inline]
    pub fn new(previous_end: usize) -> Self {
        Spans { stack: alloc::vec![Span::new(previous_end, previous_end)], end: previous_end }
    }

    #[inline(always)]
    pub fn shift(&mut self, span: Span, is_kept: bool) {
        self.end = span.end;
        if is_kept {
            self.stack.push(span);
        }
    }

    #[inline]
    pub fn forget(&mut self, count: usize) {
        self.stack.truncate(self.stack.len() - count);
    }

    /// The span of symbols `from..to` of the last `count`.
    #[inline]
    pub fn of(&self, count: usize, from: usize, to: usize) -> Span {
        let base = self.stack.len() - count;
        let end = if count == 0 { self.end } else { self.stack[base + to - 1].end };
        let first = self.stack[base + from..base + to].iter().find(|span| span.start < span.end);
        Span::new(first.map_or(end, |span| span.start), end)
    }

    /// Makes one symbol of the last `count`.
    #[inline]
    pub fn merge(&mut self, count: usize) {
        let span = self.of(count, 0, count);
        self.forget(count);
        self.stack.push(span);
    }
}
