//! Panic mode: skips to a token that an open rule can go on with, and leaves the rules inside that one unfinished.

use super::Repairer;
use crate::probe::Branch;
use crate::tables::{Frame, Symbol};
use crate::token::{Change, Lexeme, Token};
use alloc::vec;
use alloc::vec::Vec;

/// How many open rules, from the innermost, a token is tried against.
const MAX_FRAMES: usize = 64;

impl Repairer<'_, '_> {
    /// Starts at `lexeme`, and takes the token that it stops at. Returns whether that came before the end of input.
    #[inline]
    pub(super) fn panic_mode(&mut self, mut lexeme: Lexeme) -> bool {
        self.catch_up(self.pending.len());
        self.taken_alone = 0;
        self.interpreter.forget_ahead();
        let frames = self.open_frames(MAX_FRAMES);
        let mut is_refused = vec![false; self.interpreter.parser.grammar.token_count()];
        while lexeme.token != Token::END {
            if let Some(is_refused @ false) = is_refused.get_mut(lexeme.token.0 as usize) {
                if let Some(count) = self.frames_to_close(&frames, lexeme.token) {
                    let lowest = frames[..count].last().map_or(usize::MAX, |frame| frame.begin + 1);
                    for symbol in self.interpreter.parser.symbols().iter().skip(lowest).rev() {
                        if let Some(Symbol::Token(token)) = *symbol {
                            lexeme.next = self.interpreter.lexer.after(lexeme.next, Change::Discard(token));
                        }
                    }
                    self.close(&frames[..count]);
                    self.shift(lexeme);
                    return true;
                }
                *is_refused = true;
            }
            self.leave_out(lexeme);
            if let Some((_, skipped)) = &mut self.panic {
                skipped.end = lexeme.extent(self.interpreter.source).end;
            }
            lexeme = self.interpreter.peek();
        }
        if self.interpreter.parser.accepts(Token::END) {
            self.reduce_before(lexeme);
        } else {
            let frames = self.open_frames(usize::MAX);
            self.close(&frames);
        }
        false
    }

    /// Leaves out the rest of the input.
    #[inline]
    pub(super) fn give_up(&mut self) {
        self.catch_up(self.pending.len());
        self.interpreter.forget_ahead();
        while let lexeme = self.interpreter.peek()
            && lexeme.token != Token::END
        {
            self.leave_out(lexeme);
        }
        let frames = self.open_frames(usize::MAX);
        self.close(&frames);
    }

    /// Reports the error that started panic mode, now that all that it skipped is known.
    #[inline]
    pub(super) fn end_panic(&mut self) {
        if let Some((mut error, skipped)) = self.panic.take() {
            self.interpreter.reporter.note_panic(&mut error, skipped);
            self.errors.push(error);
        }
    }

    #[inline]
    fn open_frames(&mut self, limit: usize) -> Vec<Frame> {
        self.open_productions(limit).into_iter().map(|open| open.frame).collect()
    }

    /// How many of `frames` must be closed for `token` to be acceptable.
    #[inline]
    fn frames_to_close(&mut self, frames: &[Frame], token: Token) -> Option<usize> {
        let parser = &mut self.interpreter.parser;
        if parser.accepts(token) {
            return Some(0);
        }
        let mut branch = Branch::default();
        let last = frames.iter().position(|frame| {
            branch.reset(frame.begin + 1, &[parser.machine.goto(parser.stack()[frame.begin], frame.rule)]);
            parser.advance(&mut branch, token)
        });
        last.map(|last| last + 1)
    }

    #[inline]
    fn close(&mut self, frames: &[Frame]) {
        let parser = &mut self.interpreter.parser;
        for frame in frames {
            let popped = &parser.symbols()[frame.begin + 1..];
            self.interpreter.brackets.discard(popped);
            let count = popped.iter().flatten().count();
            self.interpreter.spans.iter_mut().for_each(|spans| spans.merge(count));
            self.builder.close(frame.rule, count);
            parser.reduce(popped.len(), frame.rule);
        }
    }
}
