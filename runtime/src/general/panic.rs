//! `tree` on a chart, in panic mode: skips to a token that an open rule can go on with, and cuts short those inside it.

use super::chart::{CallId, ROOT, has};
use super::derivation::Move;
use super::search::Search;
use crate::tables::Rule;
use crate::token::{Lexeme, Token};
use crate::tree::TreeBuilder;
use crate::{ParseError, Span, Tree};
use alloc::vec;
use alloc::vec::Vec;

/// How many open rules, from the innermost, a token is tried against.
const MAX_CALLS: usize = 64;

impl<'input> Search<'input, '_> {
    /// The tree of the whole input, and its errors.
    #[inline]
    pub fn tree(mut self, root: Rule) -> (Tree<'input>, Vec<ParseError>) {
        // Each with the column that it comes in.
        let mut left_out: Vec<(usize, Token, Span)> = Vec::new();
        loop {
            let mut lexeme = self.peek();
            if self.runs_out_of_work(lexeme) {
                lexeme = self.give_up(lexeme, &mut left_out);
            } else if !self.accepts(lexeme.token) {
                lexeme = self.panic(lexeme, &mut left_out);
            }
            if lexeme.token == Token::END {
                break;
            }
            self.take(lexeme);
        }

        let (moves, _) = self.conclude();
        let mut builder = TreeBuilder::new(self.grammar, self.source);
        let (mut tokens, mut left_out) = (self.chart.tokens.iter().enumerate(), left_out.into_iter().peekable());
        for step in moves {
            match step {
                Move::Reduce(production) => builder.reduce(production),
                Move::Cut(rule, count) => builder.close(rule, count as usize),
                Move::Shift => {
                    let Some((column, taken)) = tokens.next() else { break };
                    while let Some((_, token, span)) = left_out.next_if(|&(before, ..)| before == column) {
                        builder.leave_out(token, span);
                    }
                    builder.token(taken.token, taken.span);
                }
            }
        }
        left_out.for_each(|(_, token, span)| builder.leave_out(token, span));
        (builder.finish(root), self.errors)
    }

    /// Leaves out all from `lexeme` on, and returns the end of input.
    #[inline]
    fn give_up(&mut self, mut lexeme: Lexeme, left_out: &mut Vec<(usize, Token, Span)>) -> Lexeme {
        let mut skipped = Span::new(lexeme.span.start, lexeme.span.start);
        while lexeme.token != Token::END {
            let extent = self.skip(lexeme);
            left_out.push((self.chart.tokens.len(), lexeme.token, extent));
            skipped.end = extent.end;
            lexeme = self.lexer.lex(self.position, &mut |_| false);
        }
        if !self.accepts(Token::END) {
            self.chart.cut(self.chart.kernel().start, ROOT, Token::END);
        }
        if let Some(error) = self.errors.last_mut() {
            self.reporter.note_panic(error, skipped);
        }
        lexeme
    }

    /// Reports `lexeme`. Returns the first lexeme from there on that the chart, with some rules cut short, now takes.
    #[inline]
    fn panic(&mut self, mut lexeme: Lexeme, left_out: &mut Vec<(usize, Token, Span)>) -> Lexeme {
        self.report_unexpected(lexeme);
        let item = self.chart.kernel().start;
        let items = core::iter::once(item).chain(self.chart.callers(item));
        let open: Vec<CallId> = items.take(MAX_CALLS).map(|item| self.chart.item(item).call).collect();
        let mut resumable = vec![0; self.acceptable.len()];
        for &call in &open {
            resumable.iter_mut().zip(self.chart.follow(call)).for_each(|(word, follow)| *word |= follow);
        }

        let mut skipped = Span::new(lexeme.span.start, lexeme.span.start);
        while !self.accepts(lexeme.token) && !has(&resumable, lexeme.token) && lexeme.token != Token::END {
            let extent = self.skip(lexeme);
            left_out.push((self.chart.tokens.len(), lexeme.token, extent));
            skipped.end = extent.end;
            lexeme = self.peek();
        }
        if !self.accepts(lexeme.token) {
            let outermost = open.into_iter().find(|&call| has(self.chart.follow(call), lexeme.token));
            self.discard_brackets(self.chart.call(outermost.unwrap_or(ROOT)).column as usize);
            self.chart.cut(item, outermost.unwrap_or(ROOT), lexeme.token);
        }
        if let Some(error) = self.errors.last_mut() {
            self.reporter.note_panic(error, skipped);
        }
        lexeme
    }
}
