//! Which layout tokens more input could change, and how a stream keeps its blocks from one push to the next.

use super::LayoutLexer;
use super::blocks::BlockId;
use super::state::Phase;
use crate::Span;
use crate::scan::{OpenLexer, Outlook, Stall, TextLexer};
use crate::token::{Cursor, Lexeme, Token};
use alloc::vec::Vec;

impl<'input> OpenLexer<'input> for LayoutLexer<'input> {
    #[inline]
    fn text(&mut self) -> &mut TextLexer<'input> {
        &mut self.text
    }

    #[inline]
    fn reach(&self) -> usize {
        self.gap.next.span.end
    }

    #[inline]
    fn outlook(&mut self, Cursor { offset, layout }: Cursor, lexeme: Lexeme, stall: Stall) -> Outlook {
        let (next, settled_if) = (self.gap.next, |is_so| if is_so { Outlook::Settled } else { Outlook::Unsettled });
        if lexeme.token == self.tables.newline {
            let end = if stall.is_in_plain_skip() { self.text.input().len() } else { stall.start };
            return settled_if(layout.phase() == Phase::MayEndLine && self.indentation_in(offset, end).is_some());
        }
        if self.is_block_token(lexeme.token) {
            return settled_if(next.token != Token::END && stall.has_token_at(next.span.start));
        }
        // As another token, it might be one that the line before it ends at.
        let may_end_line =
            layout.phase() == Phase::InLine && self.gap.start == offset && self.gap.indentation.is_some();
        if may_end_line || self.tables.has_verbatim { Outlook::Unsettled } else { Outlook::OfToken }
    }

    #[inline]
    fn open_blocks(&self, cursor: Cursor) -> Vec<Span> {
        self.blocks.indentations(cursor.layout.block())
    }

    #[inline]
    fn adopt(&mut self, Cursor { offset, layout }: Cursor, open_blocks: &[Span]) -> Cursor {
        let block = open_blocks.iter().rfold(BlockId(0), |parent, &line| self.blocks.open(parent, line));
        Cursor { offset, layout: layout.with(block, layout.phase()) }
    }
}
