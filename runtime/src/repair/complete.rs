//! Completes input that is cut short, by finishing each open production in its shortest way.

use super::{Move, Repairer};
use crate::probe::Branch;
use crate::tables::Symbol;
use crate::token::{Change, Cursor, Token};
use alloc::vec::Vec;

/// A rule's shortest sentence can be exponentially long, so a completion is held in proportion to the stack.
const MAX_TOKENS: usize = 4096;
const MAX_TOKENS_PER_STATE: usize = 32;

impl Repairer<'_, '_> {
    /// The insertions after which the input can end, and the cursor after them. Where precedence has cut a way off,
    /// there may be none.
    #[inline]
    pub(super) fn completion(&mut self) -> Option<(Vec<Move>, Cursor)> {
        self.catch_up(self.pending.len());
        let (spine, entry) = (self.open_productions(usize::MAX), self.entry());
        let (parser, mut position) = (&mut self.interpreter.parser, self.interpreter.position);
        let grammar = parser.grammar;

        // The symbols that are still to match, with the next one last.
        let mut symbols = Vec::from_iter(spine.is_empty().then_some(Symbol::Rule(entry)));
        for open in spine.into_iter().rev() {
            let (production, dot) = open.item?;
            symbols.extend(grammar.rhs(production).skip(dot).rev());
        }
        let limit = MAX_TOKENS + MAX_TOKENS_PER_STATE * parser.stack().len();
        let (mut moves, mut branch) = (Vec::new(), Branch::of(parser.stack()));
        while let Some(symbol) = symbols.pop() {
            match symbol {
                Symbol::Token(token) if moves.len() < limit && parser.advance(&mut branch, token) => {
                    moves.push(Move::Insert(token));
                    position = self.interpreter.lexer.after(position, Change::Insert(token));
                }
                Symbol::Token(_) => return None,
                Symbol::Rule(rule) => match grammar.shortest(rule)? {
                    (0, _) => {}
                    (_, production) => symbols.extend(grammar.rhs(production).rev()),
                },
            }
        }
        // The end of input must come next, not a line end that a closed bracket has brought back.
        let is_complete = parser.advance(&mut branch, Token::END);
        loop {
            match self.interpreter.lexer.lex(position, &mut |token| token == Token::END) {
                lexeme if lexeme.token == Token::END => return is_complete.then_some((moves, position)),
                lexeme => position = lexeme.next,
            }
        }
    }
}
