//! `newline`, `indent` and `brackets`: tokens that come from the skipped text before another token, which is its *gap*.
//!
//! In `if a:⏎␣␣b`, the gap before `b` gives `NL` and then `INDENT`. The cursor's offset stays at the end of the `:`
//! for both, and only its state moves on: from within a line, to the start of one, to the start of one in a new block.
//! So these tokens are empty, and lie at the end of the token before them.

mod blocks;
mod open;
mod repair;
mod state;

pub(crate) use state::LayoutState;
pub use state::LayoutTables;

use super::TextLexer;
use crate::Span;
use crate::drive::{Acceptable, Spans};
use crate::tables::Production;
use crate::token::{Change, Cursor, Lexeme, Lexer, NamedSkip, Token};
use alloc::vec::Vec;
use blocks::{BlockId, Blocks, PlainStep, Relation};
use core::cell::Cell;
use state::{Phase, STARTS_LINE};

/// The last gap that was looked at. It is asked for again, once for each token that it gives.
#[derive(Clone, Copy)]
struct Gap {
    start: usize,
    /// The token after it.
    next: Lexeme<usize>,
    /// Whether reading that took nothing from the parser, so that it is still the same after an `NL`.
    is_context_free: bool,
    /// The width of `indentation`, if that is only spaces.
    spaces: Option<usize>,
    /// That of the line of `next`, if the gap has a line break or starts the input.
    indentation: Option<Span>,
}

pub struct LayoutLexer<'input> {
    text: TextLexer<'input>,
    tables: &'static LayoutTables,
    blocks: Blocks<'input>,
    gap: Gap,
}

/// The lexeme of a token without text at `cursor`.
#[inline]
fn empty(token: Token, cursor: Cursor, layout: LayoutState) -> Lexeme {
    Lexeme { token, span: Span::new(cursor.offset, cursor.offset), next: Cursor { layout, ..cursor } }
}

impl<'input> LayoutLexer<'input> {
    #[inline]
    pub fn new(tables: &'static LayoutTables, text: TextLexer<'input>) -> Self {
        let next = Lexeme { token: Token::END, span: Span::default(), next: 0 };
        let gap = Gap { start: usize::MAX, next, is_context_free: false, spaces: None, indentation: None };
        LayoutLexer { blocks: Blocks::new(text.input()), text, tables, gap }
    }

    /// [`Lexer::lex`], with `scan` to read the tokens that have text. `tables` are the lexer's own, as a constant.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lex_with(
        &mut self,
        tables: &LayoutTables,
        cursor: Cursor,
        mut acceptable: Acceptable<'_>,
        scan: impl FnOnce(&mut TextLexer<'input>, usize, Acceptable<'_>) -> Lexeme<usize>,
    ) -> Lexeme {
        let Cursor { offset, layout } = cursor;
        if layout.is_in_line() || self.gap.start != offset || !self.gap.is_context_free {
            // The gap that gave an `NL` stays skipped, even if verbatim text can follow.
            let (may_be_verbatim, was_asked) = (layout.is_in_line() || offset == 0, Cell::new(false));
            let next = scan(&mut self.text, offset, acceptable.narrowed(may_be_verbatim, Some(&was_asked)));
            let is_same_line = match next.span.start - offset {
                _ if !layout.is_in_line() || next.token == Token::END => false,
                0 => true,
                length => length == 1 && self.text.input().get(offset) == Some(&b' '),
            };
            if is_same_line || layout.is_in_brackets() {
                return tables.with_text(layout, next);
            }
            self.look_at(offset, next, !was_asked.get() && !self.text.has_asked);
        }
        self.after_gap(tables, cursor, acceptable)
    }

    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after_gap(&mut self, tables: &LayoutTables, mut cursor: Cursor, mut acceptable: Acceptable<'_>) -> Lexeme {
        let (is_in_line, mut next) = (cursor.layout.is_in_line(), self.gap.next.in_registers());
        if is_in_line && self.ends_line(tables, cursor.layout, &mut acceptable) {
            // What the next token could become has to be asked again, after the `NL`.
            if self.text.unfinished.take_if(|start| *start >= next.span.start).is_some() {
                self.gap.is_context_free = false;
            }
            return empty(tables.newline, cursor, cursor.layout.in_phase(Phase::LineStart));
        }
        if let Some([indent, dedent]) = tables.blocks
            && (!is_in_line || next.token == Token::END)
        {
            let (token, layout) = match self.plain_change(cursor.layout, [indent, dedent]) {
                Some(change) => change,
                None => self.change_block(cursor.layout, [indent, dedent], acceptable.as_fn()),
            };
            cursor.layout = layout;
            if let Some(token) = token {
                return empty(token, cursor, layout);
            }
        }
        if tables.has_verbatim && !is_in_line && cursor.offset > 0 && acceptable.has(Token::ANY_VERBATIM) {
            next = self.text.lex_slowly(next.span.start, &mut acceptable.as_fn()).in_registers();
        }
        tables.with_text(cursor.layout, next)
    }

    /// It is inlined so that `next` stays in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_at(&mut self, start: usize, next: Lexeme<usize>, is_context_free: bool) {
        let (input, end) = (self.text.input(), next.span.start);
        let is_plain = start < end && input[start] == b'\n' && super::skip_spaces(input, start + 1) == end;
        let indentation = if is_plain { Some(Span::new(start + 1, end)) } else { self.indentation_in(start, end) };
        let spaces = indentation.filter(|line| is_plain || super::skip_spaces(input, line.start) >= line.end);
        self.gap = Gap { start, next, is_context_free, spaces: spaces.map(|line| line.end - line.start), indentation };
    }

    #[inline(never)]
    fn indentation_in(&mut self, start: usize, end: usize) -> Option<Span> {
        let input = self.text.input();
        let gap = &input[start..end];
        let line = match self.tables.joiners.iter().any(|byte| gap.contains(byte)) {
            true => self.line_among_joins(start, end),
            false => after_last_break(gap).map(|length| start + length),
        };
        line.or_else(|| (start == 0).then(|| self.text.first_position())).map(|line| indentation(input, line, end))
    }

    /// Where the last line of the gap starts. Only reading its skips again tells which line breaks are joined.
    #[cold]
    #[inline]
    fn line_among_joins(&mut self, start: usize, end: usize) -> Option<usize> {
        let mut line = (start == 0).then(|| self.text.first_position());
        let mut at = line.unwrap_or(start);
        while at < end {
            let (after, joins) =
                self.text.skip_once(at).map_or((end, false), |(after, skip)| (after, skip.joins_lines));
            let after = after.min(end);
            line = match joins {
                true if line == Some(at) => Some(after),
                true => line,
                false => after_last_break(&self.text.input()[at..after]).map(|length| at + length).or(line),
            };
            at = after;
        }
        line
    }

    /// Whether the gap gives an `NL`.
    #[inline(always)]
    fn ends_line(&self, tables: &LayoutTables, layout: LayoutState, acceptable: &mut Acceptable) -> bool {
        let (next, newline) = (self.gap.next.token, tables.newline);
        let counts = layout.phase() == Phase::MayEndLine || tables.roles(next) & STARTS_LINE != 0;
        (self.gap.indentation.is_some() || next == Token::END)
            && match counts {
                true => !tables.is_contextual || acceptable.has(newline),
                false => tables.if_needed && !acceptable.has(next) && acceptable.has(newline),
            }
    }

    /// [`change_block`](Self::change_block), if counting spaces tells.
    #[inline(always)]
    fn plain_change(&self, layout: LayoutState, [indent, dedent]: [Token; 2]) -> Option<(Option<Token>, LayoutState)> {
        let (block, phase) = (layout.block(), layout.phase());
        let spaces = self.gap.spaces.filter(|_| self.gap.next.token != Token::END)?;
        Some(match self.blocks.plain_step(block, spaces)? {
            PlainStep::Stay => (None, layout),
            PlainStep::Into(inner) => (Some(indent), layout.with(inner, phase)),
            PlainStep::OutTo(outer) => (Some(dedent), layout.with(outer, phase)),
        })
    }

    /// The indentation of the line after the gap, and how that stands to `block`.
    #[inline]
    fn relation(&self, block: BlockId) -> Option<(Span, Relation)> {
        if self.gap.next.token == Token::END {
            return Some((Span::default(), self.blocks.relation_to_end(block)));
        }
        self.gap.indentation.map(|line| (line, self.blocks.relation(block, line)))
    }

    /// The `INDENT`, `DEDENT` or bad indentation that is due at the start of a line, and the state after it.
    #[inline(never)]
    fn change_block(
        &mut self,
        layout: LayoutState,
        [indent, dedent]: [Token; 2],
        mut acceptable: impl FnMut(Token) -> bool,
    ) -> (Option<Token>, LayoutState) {
        let (block, phase) = (layout.block(), layout.phase());
        let Some((line, relation)) = self.relation(block) else { return (None, layout) };
        let (token, block, phase) = match relation {
            Relation::Same => (None, block, phase),
            Relation::Tolerated { is_deeper } if !is_deeper || !acceptable(indent) => (None, block, phase),
            Relation::Deeper | Relation::Tolerated { .. } => (Some(indent), self.blocks.open(block, line), phase),
            Relation::Between { .. } if phase != Phase::Forgiven => {
                (Some(Token::BAD_INDENTATION), block, Phase::Forgiven)
            }
            Relation::Between { is_nearest: true } => (None, self.blocks.tolerating(block, line), phase),
            Relation::Outside | Relation::Between { .. } => (Some(dedent), self.blocks.parent(block), phase),
        };
        (token, layout.with(block, phase))
    }

    /// Makes the gap at `cursor` the known one.
    #[inline]
    fn recall(&mut self, cursor: Cursor) {
        if self.gap.start != cursor.offset {
            let next = self.text.lex_knowing(cursor.offset, false, &mut |_| false);
            self.look_at(cursor.offset, next, false);
        }
    }

    #[inline]
    fn is_block_token(&self, token: Token) -> bool {
        token == Token::BAD_INDENTATION || self.tables.blocks.is_some_and(|both| both.contains(&token))
    }
}

impl Lexer for LayoutLexer<'_> {
    #[inline]
    fn lex(&mut self, cursor: Cursor, acceptable: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        let mut acceptable = |token| token == Token::ANY_VERBATIM || acceptable(token);
        self.lex_with(self.tables, cursor, Acceptable::by(&mut acceptable), |text, offset, mut acceptable| {
            text.lex_from(offset, &mut acceptable.as_fn())
        })
    }

    #[inline]
    fn after(&mut self, cursor: Cursor, change: Change) -> Cursor {
        self.after_change(cursor, change)
    }

    #[inline]
    fn expects_verbatim(&self, acceptable: &mut dyn FnMut(Token) -> bool) -> bool {
        self.text.expects_verbatim(acceptable)
    }

    #[inline]
    fn named_skips(&mut self, gap: Span, found: &mut Vec<(Span, NamedSkip)>) {
        self.text.named_skips(gap, found);
    }

    #[inline]
    fn place_of(&mut self, lexeme: Lexeme) -> Span {
        if !self.is_block_token(lexeme.token) {
            return lexeme.span;
        }
        let start = self.start_of_text(lexeme);
        Span::new(start, start)
    }

    #[inline]
    fn has_asked_hooks(&mut self) -> bool {
        self.text.has_asked_hooks()
    }

    #[inline]
    fn might_be(&mut self, start: usize, wanted: &mut dyn FnMut(Token) -> bool) -> Option<Token> {
        self.text.might_be(start, wanted)
    }

    #[inline]
    fn run_effect(&mut self, production: Production, spans: &Spans) {
        self.text.run_effect(production, spans);
    }

    #[inline]
    fn forget_text(&mut self) -> Option<usize> {
        self.gap.start = usize::MAX;
        self.text.forget_text()
    }

    #[inline]
    fn could_change(&mut self, found: Lexeme) -> bool {
        let is_newline = found.token == self.tables.newline;
        if !is_newline && !self.is_block_token(found.token) {
            return self.text.could_change(found);
        }
        self.recall(found.next);
        let is_due_to_the_end = self.gap.next.token == Token::END && !(is_newline && self.gap.indentation.is_some());
        is_due_to_the_end || self.text.unfinished.is_some_and(|start| start < found.span.start)
    }

    #[inline]
    fn start_of_text(&mut self, lexeme: Lexeme) -> usize {
        if lexeme.token != self.tables.newline && !self.is_block_token(lexeme.token) {
            return lexeme.span.start;
        }
        self.recall(lexeme.next);
        self.gap.next.span.start
    }
}

#[inline]
fn after_last_break(text: &[u8]) -> Option<usize> {
    text.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map(|index| index + 1)
}

/// The white space that the line at `start` begins with, up to `end`. A form feed starts it again.
#[inline]
fn indentation(input: &[u8], mut start: usize, end: usize) -> Span {
    let mut at = super::skip_spaces(input, start).min(end);
    while at < end {
        let first = input[at..end.min(at + 4)].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        let Some(blank) = first.filter(|c| c.is_whitespace() && !matches!(c, '\n' | '\r')) else { break };
        at += blank.len_utf8();
        if blank == '\x0c' {
            start = at;
        }
    }
    Span::new(start.min(at), at)
}
