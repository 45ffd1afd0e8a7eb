//! The table driver with neither actions nor moves, which only finds where a stream's sentence ends.

use super::{Acceptable, Gotos, Recognizer, Table, TableDriver};
use crate::scan::{HOOK_LOOKAHEAD, OpenLexer, TextLexer};
use crate::stream::{Answer, Reading};
use crate::token::{Lexeme, Position, Token};
use core::cell::Cell;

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
        let (open_brackets, last, mut position) = (&Cell::new(0isize), &Cell::new((Token::END, 0)), P::default());
        let driver = TableDriver::new(
            table,
            table.machine.start(self.entry),
            &mut position,
            &mut lexer,
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |lexer: &mut X, position, mut acceptable: Acceptable<'_>| {
                let lexeme = lex(lexer, position, acceptable.narrowed(true, None));
                last.set((lexeme.token, lexeme.span.end));
                let is_end = !lexeme.token.is_valid() || (open_brackets.get() <= 0 && !acceptable.has(lexeme.token));
                Lexeme { token: if is_end { Token::END } else { lexeme.token }, ..lexeme }
            },
            || false,
        );
        let mut end = 0;
        let accepted = driver.run(
            &mut end,
            #[inline(always)]
            |end, shifted| {
                let (opens, closes) =
                    (table.grammar.opens_bracket(shifted.token), table.grammar.closes_bracket(shifted.token));
                open_brackets.set(open_brackets.get() + isize::from(opens) - isize::from(closes));
                *end = shifted.span.end;
                Some(())
            },
            #[inline(always)]
            |_, production, gotos| {
                gotos.on_rule(table.grammar.len(production), table.grammar.lhs(production));
                Some(())
            },
            |_, _, _, _| Some(()),
        );
        // Generated lexers do not say when they meet the end of the input, so the text read has to end well before it.
        let ((token, reach), is_stalled) = (last.get(), lexer.text().stall.is_some());
        let is_far = reach.max(lexer.reach()) + HOOK_LOOKAHEAD <= lexer.text().input().len();
        self.answer = match accepted {
            Some(()) if !self.is_open || (is_far && !is_stalled) => Some(Answer::Sentence(end)),
            None if self.may_wait && (token == Token::END || (!token.is_valid() && is_stalled)) => {
                Some(Answer::Unfinished(None))
            }
            _ => None,
        };
    }
}
