//! The spans of the symbols on a driver's stack. Only grammars that ask for spans keep them.

use super::values::push;
use crate::Span;
use alloc::vec::Vec;

/// From the start of a first token to the end of a last. With no token between, that is empty and lies at `end`.
#[inline(always)]
pub fn between(start: usize, end: usize) -> Span {
    Span::new(start.min(end), end)
}

#[derive(Clone)]
pub struct Spans {
    /// The spans of the symbols that keep one. Beneath them lies the end of the token before them all.
    stack: Vec<Span>,
    /// The end of the last token.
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
            push(&mut self.stack, span);
        }
    }

    /// Drops the last `count` spans.
    #[inline(always)]
    pub fn forget(&mut self, count: usize) {
        self.stack.truncate(self.stack.len() - count);
    }

    /// The span of symbols `from..to` of the last `count`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of(&self, count: usize, from: usize, to: usize) -> Span {
        if count == 0 {
            return Span::new(self.end, self.end);
        }
        // With the one beneath them, at whose end an empty range may lie.
        let spans = &self.stack[self.stack.len() - count - 1..][..count + 1];
        let (own, end) = (&spans[from + 1..to + 1], spans[to].end);
        match own {
            [first, ..] if first.start < first.end => Span::new(first.start, end),
            _ => Span::new(start_of_text(own, end), end),
        }
    }

    /// From the last `count` symbols to the last token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_last(&self, count: usize) -> Span {
        let has_text = |span: &&Span| span.start < span.end;
        let first = self.stack[self.stack.len() - count..].iter().find(has_text);
        Span::new(first.map_or(self.end, |span| span.start), self.end)
    }

    /// The same, where the first of them is sure to have text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn since(&self, count: usize) -> Span {
        Span::new(self.stack[self.stack.len() - count].start, self.end)
    }

    /// Makes one symbol of the last `count`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn merge(&mut self, count: usize) {
        let (span, base) = (self.of_last(count), self.stack.len() - count);
        if count == 0 {
            return push(&mut self.stack, span);
        }
        self.stack[base] = span;
        self.stack.truncate(base + 1);
    }
}

#[inline(never)]
fn start_of_text(spans: &[Span], end: usize) -> usize {
    spans.iter().find(|span| span.start < span.end).map_or(end, |span| span.start)
}
