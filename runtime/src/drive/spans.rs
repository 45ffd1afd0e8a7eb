//! The spans of the symbols on a driver's stack. Only grammars that ask for spans keep them.

use crate::Span;
use alloc::vec::Vec;

/// From the start of a first token to the end of a last. With no token between, that is empty and lies at `end`.
#[inline(always)]
pub fn between(start: usize, end: usize) -> Span {
    Span::new(start.min(end), end)
}

pub struct Spans {
    /// Beneath the symbols' spans lies the end of the token before them all.
    stack: Vec<Span>,
}

impl Spans {
    #[inline]
    pub fn new(previous_end: usize) -> Self {
        Spans { stack: alloc::vec![Span::new(previous_end, previous_end)] }
    }

    #[inline]
    pub fn push(&mut self, span: Span) {
        self.stack.push(span);
    }

    pub fn pop(&mut self) {
        self.stack.pop();
    }

    /// The span of symbols `from..to` of the last `count`.
    #[inline]
    pub fn of(&self, count: usize, from: usize, to: usize) -> Span {
        let base = self.stack.len() - count;
        let end = self.stack[base + to - 1].end;
        let first = self.stack[base + from..base + to].iter().find(|span| span.start < span.end);
        Span::new(first.map_or(end, |span| span.start), end)
    }

    /// Makes one symbol of the last `count`.
    #[inline]
    pub fn merge(&mut self, count: usize) {
        if count != 1 {
            let span = self.of(count, 0, count);
            self.stack.truncate(self.stack.len() - count);
            self.stack.push(span);
        }
    }
}
