//! A chart that only says whether the input so far can go on to a sentence.

use super::chart::{Chart, has};
use crate::event::Shifted;
use crate::tables::{ChartTables, GrammarTables};
use crate::token::{Cursor, Lexer, Token};
use alloc::vec;
use alloc::vec::Vec;

pub(crate) struct Prefix {
    chart: Chart,
    acceptable: Vec<u32>,
}

impl Prefix {
    #[inline]
    pub fn new(grammar: &GrammarTables, tables: &'static ChartTables, entry: usize) -> Self {
        Prefix { chart: Chart::new(tables, grammar.rule_count(), entry), acceptable: vec![0; tables.width] }
    }

    /// Takes the token at `position` if it can come next, and gives the cursor after it.
    #[inline]
    pub fn take(&mut self, position: Cursor, lexer: &mut dyn Lexer) -> Option<Cursor> {
        self.chart.acceptable(&mut self.acceptable);
        let lexeme = lexer.lex(position, &mut |token| has(&self.acceptable, token));
        (lexeme.token != Token::END && has(&self.acceptable, lexeme.token)).then(|| {
            self.chart.close(lexeme.token);
            self.chart.shift(Shifted { token: lexeme.token, span: lexeme.span, position: position.offset });
            lexeme.next
        })
    }
}
