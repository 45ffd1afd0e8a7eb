//! A lexer that gives only what no more input could change, and after that invalid text, which stops any parser.

use crate::Span;
use crate::drive::Spans;
use crate::scan::{OpenLexer, Outlook, Stall};
use crate::tables::{GrammarTables, Production};
use crate::token::{Cursor, Lexeme, Lexer, Token};

pub(super) struct Watch<'a, 'input> {
    grammar: &'static GrammarTables,
    pub lexer: &'a mut dyn OpenLexer<'input>,
    /// Whether a token that cannot come next ends the sentence.
    ends_early: bool,
    /// Why it has stopped the parser, whose result then means nothing.
    pub stall: Option<Stall>,
    /// Whether the input starts with its end.
    pub is_blank: bool,
}

impl<'a, 'input> Watch<'a, 'input> {
    #[inline]
    pub fn new(grammar: &'static GrammarTables, lexer: &'a mut dyn OpenLexer<'input>, ends_early: bool) -> Self {
        Watch { grammar, lexer, ends_early, stall: None, is_blank: false }
    }
}

impl Lexer for Watch<'_, '_> {
    #[inline]
    fn lex(&mut self, cursor: Cursor, acceptable: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        let stop = |token| Lexeme { token, span: Span::new(cursor.offset, cursor.offset), next: cursor };
        if self.stall.is_some() {
            return stop(Token::INVALID);
        }
        self.lexer.text().stall = None;
        let lexeme = self.lexer.lex(cursor, acceptable);
        let Some(stall) = self.lexer.text().stall else {
            self.is_blank = lexeme.token == Token::END && cursor == Cursor::default();
            return lexeme;
        };
        let outlook = self.lexer.outlook(cursor, lexeme, stall);
        self.lexer.forget_text();
        if outlook == Outlook::Settled {
            return lexeme;
        }
        // An effect could still make the token another.
        let is_known = outlook == Outlook::OfToken && !self.grammar.has_effects();
        if self.ends_early
            && acceptable(Token::END)
            && (self.grammar.tokens().all(|token| token == Token::END || !acceptable(token))
                || (is_known && !acceptable(lexeme.token) && stall.is_hopeless(lexeme.span.start, acceptable)))
        {
            return stop(Token::END);
        }
        self.stall = Some(stall);
        stop(Token::INVALID)
    }

    #[inline]
    fn place_of(&mut self, lexeme: Lexeme) -> Span {
        self.lexer.place_of(lexeme)
    }

    #[inline]
    fn has_asked_hooks(&mut self) -> bool {
        self.lexer.has_asked_hooks() && self.stall.is_none()
    }

    #[inline]
    fn might_be(&mut self, start: usize, wanted: &mut dyn FnMut(Token) -> bool) -> Option<Token> {
        self.lexer.might_be(start, wanted)
    }

    #[inline]
    fn run_effect(&mut self, production: Production, spans: &Spans) {
        self.lexer.run_effect(production, spans);
    }

    #[inline]
    fn could_change(&mut self, found: Lexeme) -> bool {
        self.lexer.could_change(found)
    }
}
