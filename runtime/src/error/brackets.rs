//! The brackets that are open, for `opened_at`.

use crate::Span;
use crate::tables::{GrammarTables, Symbol};
use crate::token::Token;
use alloc::vec::Vec;

#[derive(Clone)]
pub(crate) struct Brackets {
    grammar: &'static GrammarTables,
    /// Outermost first.
    open: Vec<(Token, Span)>,
}

impl Brackets {
    pub fn new(grammar: &'static GrammarTables) -> Self {
        Brackets { grammar, open: Vec::new() }
    }

    /// Becomes `other`, in the memory that it has.
    pub fn copy(&mut self, other: &Brackets) {
        self.open.clone_from(&other.open);
    }

    /// How many brackets are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Opens or closes a bracket, if `token` is one.
    #[inline]
    pub fn take(&mut self, token: Token, span: Span) {
        if self.grammar.opens_bracket(token) {
            self.open.push((token, span));
        } else if self.grammar.closes_bracket(token) {
            self.open.pop_if(|&mut (opening, _)| self.grammar.are_brackets(opening, token));
        }
    }

    /// The parser gives up these symbols from the top of its stack.
    pub fn discard(&mut self, symbols: &[Option<Symbol>]) {
        let mut unclosed = Brackets::new(self.grammar);
        for symbol in symbols {
            if let Some(Symbol::Token(token)) = *symbol {
                unclosed.take(token, Span::default());
            }
        }
        self.open.truncate(self.open.len().saturating_sub(unclosed.open.len()));
    }

    /// The parser gives up the text from `offset` on.
    pub fn discard_from(&mut self, offset: usize) {
        while self.open.pop_if(|(_, span)| span.start >= offset).is_some() {}
    }

    /// The innermost opening, once `later` have been taken too. One that a repair inserted has no text to show.
    pub fn innermost(&self, later: impl ExactSizeIterator<Item = (Token, Span)>) -> Option<Span> {
        let with_text = |&(_, span): &(Token, Span)| Some(span).filter(|span| !span.is_empty());
        if later.len() == 0 {
            return self.open.last().and_then(with_text);
        }
        let within_reach = self.open.len().saturating_sub(later.len() + 1);
        let mut top = Brackets { grammar: self.grammar, open: self.open[within_reach..].to_vec() };
        later.for_each(|(token, span)| top.take(token, span));
        top.open.last().and_then(with_text)
    }
}
