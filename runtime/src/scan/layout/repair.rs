//! Where a cursor is after repair or recovery has changed the tokens before it.

use super::LayoutLexer;
use super::blocks::Relation;
use super::state::Phase;
use crate::token::{Change, Cursor, Lexeme, Token};

impl LayoutLexer<'_> {
    #[inline]
    pub(super) fn after_change(&mut self, cursor: Cursor, change: Change) -> Cursor {
        match change {
            Change::Insert(token) => self.after_inserting(cursor, token),
            Change::Delete(lexeme) => self.after_deleting(cursor, lexeme),
            Change::Skip(lexeme) => self.after_skipping(cursor, lexeme),
            Change::Discard(token) => Cursor { layout: cursor.layout.before(self.tables.roles(token)), ..cursor },
        }
    }

    #[inline]
    fn after_inserting(&mut self, cursor: Cursor, token: Token) -> Cursor {
        let (Cursor { mut offset, layout }, block) = (cursor, cursor.layout.block());
        let mut relation = None;
        if !layout.is_in_line() {
            self.recall(cursor);
            relation = self.tables.blocks.and_then(|_| self.relation(block));
        }
        let layout = match self.tables.blocks {
            _ if token == self.tables.newline => layout.in_phase(Phase::LineStart),
            Some([indent, _]) if token == indent => layout.with(self.blocks.reopen(block), layout.phase()),
            Some([_, dedent]) if token == dedent => {
                let outer = match relation {
                    Some((line, Relation::Between { .. })) => self.blocks.close_down_to(block, line),
                    _ => self.blocks.close_early(block, relation.map(|(line, _)| line)),
                };
                layout.with(outer, layout.phase())
            }
            _ => {
                // It starts the next line, unless that belongs to another block.
                if !layout.is_in_line() && relation.is_none_or(|(_, relation)| relation == Relation::Same) {
                    offset = self.gap.next.span.start;
                }
                layout.after(self.tables.roles(token))
            }
        };
        Cursor { offset, layout }
    }

    #[inline]
    fn after_deleting(&mut self, cursor: Cursor, lexeme: Lexeme) -> Cursor {
        let layout = cursor.layout;
        if lexeme.token == self.tables.newline {
            self.recall(cursor);
            let next = self.gap.next;
            return if next.token == Token::END { lexeme.next } else { Cursor { offset: next.span.start, layout } };
        }
        if self.is_block_token(lexeme.token) {
            return self.after_skipping(cursor, lexeme);
        }
        // A bracket that is left out opens and closes nothing.
        let phase = if layout.is_in_line() { layout.phase() } else { Phase::LineStart };
        Cursor { layout: layout.with(lexeme.next.layout.block(), phase), ..lexeme.next }
    }

    /// The lines of a block whose `INDENT` is skipped go to the block around it, so no `DEDENT` is left over.
    #[inline]
    fn after_skipping(&mut self, cursor: Cursor, lexeme: Lexeme) -> Cursor {
        if self.tables.blocks.is_none_or(|[indent, _]| lexeme.token != indent) {
            return lexeme.next;
        }
        self.recall(cursor);
        let block = self.blocks.tolerating(cursor.layout.block(), self.gap.indentation.unwrap_or_default());
        Cursor { offset: self.gap.next.span.start, layout: cursor.layout.with(block, Phase::LineStart) }
    }
}
