//! The table driver with neither actions nor moves, which only finds where a stream's sentence ends.

use super::recognize::OpenBrackets;
use super::{Acceptable, Gotos, Recognizer, Table, TableDriver};
use crate::Span;
use crate::scan::{HOOK_LOOKAHEAD, OpenLexer, TextLexer};
use crate::stream::{Answer, Reading};
use crate::tables::State;
use crate::token::{Cursor, Lexeme, Position, Token};
use alloc::vec::Vec;
use core::cell::Cell;

/// A place in an unfinished sentence, before which more input can change nothing. The next reading starts there.
#[derive(Default)]
pub(crate) struct Bookmark {
    /// Empty at the start of the sentence.
    pub stack: Vec<State>,
    pub position: Cursor,
    pub open_blocks: Vec<Span>,
    open_brackets: OpenBrackets,
    /// The end of the last token.
    pub end: usize,
}

impl Bookmark {
    /// About how many bytes' worth of reading it saves.
    #[inline]
    pub fn saving(&self) -> usize {
        self.position.offset.saturating_sub(self.stack.len())
    }
}

/// Whether all that the lexer has read up to `reach` is sure to stay as it is. Generated lexers do not say when they
/// meet the end of the input, so that has to be well ahead.
#[inline]
fn is_settled<'input>(lexer: &mut impl OpenLexer<'input>, reach: usize) -> bool {
    lexer.text().stall.is_none() && reach.max(lexer.reach()) + HOOK_LOOKAHEAD <= lexer.text().input().len()
}

/// It answers only where that is plain, and leaves the rest to the interpreter. Not for grammars with effects.
impl Recognizer for Reading<'_> {
    #[inline(always)]
    fn run<'input, P: Position, X: OpenLexer<'input>>(
        &mut self,
        table: &'static Table,
        mut lexer: X,
        lex: impl Copy + Fn(&mut X, P, Acceptable<'_>) -> Lexeme<P>,
        _: Option<&mut TextLexer>,
    ) {
        lexer.text().is_open = self.is_open;
        let (from, length) = (core::mem::take(self.bookmark), lexer.text().input().len());
        let (open_brackets, last) = (&from.open_brackets.clone(), &Cell::new((Token::END, 0)));
        let mut position = P::of(lexer.adopt(from.position, &from.open_blocks));
        let (start, beneath) = from.stack.split_last().map_or((None, &[][..]), |(&top, beneath)| (Some(top), beneath));
        let driver = TableDriver::new(
            table,
            start.unwrap_or_else(|| table.machine.start(self.entry)),
            &mut position,
            &mut lexer,
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |lexer: &mut X, position, mut acceptable: Acceptable<'_>| {
                let lexeme = lex(lexer, position, acceptable.narrowed(true, None));
                last.set((lexeme.token, lexeme.span.end));
                let is_end = !lexeme.token.is_valid() || (open_brackets.are_closed() && !acceptable.has(lexeme.token));
                Lexeme { token: if is_end { Token::END } else { lexeme.token }, ..lexeme }
            },
            || false,
        );
        // The bookmark moves each time half of the rest has been read, so it ends near the end after few moves.
        let (mut end, mut due, mut later) = (from.end, from.position.offset.midpoint(length), None);
        let accepted = driver.run(
            beneath,
            &mut end,
            #[inline(always)]
            |end, shifted| {
                open_brackets.take(table, shifted.token);
                *end = shifted.span.end;
                Some(())
            },
            #[inline(always)]
            |_, production, gotos| {
                gotos.on_rule(table.grammar.len(production), table.grammar.lhs(production));
                Some(())
            },
            #[inline(always)]
            |&mut end, lexer, position, stack, work| {
                if position.offset() > due && work.is_some() && is_settled(lexer, last.get().1) {
                    let (position, open_brackets) = (position.cursor(), open_brackets.clone());
                    let (stack, open_blocks) = (stack.to_vec(), lexer.open_blocks(position));
                    later = Some(Bookmark { stack, position, open_blocks, open_brackets, end });
                    due = position.offset.midpoint(length);
                }
                Some(())
            },
        );
        let (token, reach) = last.get();
        match accepted {
            Some(()) if !self.is_open || is_settled(&mut lexer, reach) => self.answer = Some(Answer::Sentence(end)),
            None if self.may_wait && (token == Token::END || (!token.is_valid() && lexer.text().stall.is_some())) => {
                (self.answer, *self.bookmark) = (Some(Answer::Unfinished(None)), later.unwrap_or(from));
            }
            Some(()) => *self.bookmark = later.unwrap_or(from),
            // For an error the interpreter reads from the start. Without a bookmark, `Boundary` counts that cost.
            None => {}
        }
    }
}
