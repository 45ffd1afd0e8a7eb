//! Which symbols have their span on the stack of spans: only those at the ends of a span that something asks for.

use crate::build::Builder;
use crate::scope::number;
use proc_macro2::{Literal, TokenStream};
use sentential_core::grammar::{Grammar, Production, Symbol};
use sentential_core::ids::TokenId;
use sentential_core::set::{RuleSet, TokenSet};
use std::ops::Range;

#[derive(Default)]
struct Symbols {
    tokens: TokenSet,
    rules: RuleSet,
}

impl Symbols {
    fn contains(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => self.tokens.contains(token),
            Symbol::Rule(rule) => self.rules.contains(rule),
        }
    }

    fn insert(&mut self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Token(token) => self.tokens.insert(token),
            Symbol::Rule(rule) => self.rules.insert(rule),
        }
    }

    fn count(&self, symbols: &[Symbol]) -> usize {
        symbols.iter().filter(|&&symbol| self.contains(symbol)).count()
    }
}

pub struct Spanned(Symbols);

impl Spanned {
    pub fn new(builder: &Builder) -> Self {
        let (grammar, mut spanned) = (builder.grammar, Symbols::default());
        if !builder.uses_spans {
            return Spanned(spanned);
        }
        let (blank, mut pending) = (without_text(grammar), Vec::new());
        for production in grammar.productions.iter() {
            pending.extend(builder.ranges(production).into_iter().map(|range| (production, range)));
        }
        while let Some((production, range)) = pending.pop() {
            let Some(last) = range.end.checked_sub(1) else {
                if production.rhs.is_empty() {
                    continue;
                }
                // The span lies at the end of whichever symbol came before the production.
                return Spanned(Symbols {
                    tokens: grammar.tokens.ids().collect(),
                    rules: grammar.rules.ids().collect(),
                });
            };
            let first_text = range.clone().find(|&at| !blank.contains(production.rhs[at])).unwrap_or(last);
            for position in (range.start..=first_text).chain([last]) {
                if let (true, Symbol::Rule(rule)) = (spanned.insert(production.rhs[position]), production.rhs[position])
                {
                    pending.extend(grammar.productions_of(rule).map(|(_, inner)| (inner, 0..inner.rhs.len())));
                }
            }
        }
        Spanned(spanned)
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        self.0.contains(symbol)
    }

    /// The span of some of the symbols of the production that is being reduced.
    pub fn of(&self, production: &Production, range: Range<usize>) -> TokenStream {
        let [count, from, to] =
            [production.rhs.len(), range.start, range.end].map(|end| number(self.0.count(&production.rhs[..end])));
        code!(values.2.of(#count, #from, #to))
    }

    pub fn shift(&self, grammar: &Grammar) -> TokenStream {
        let tokens = self.0.tokens.iter().map(|token| Literal::u32_unsuffixed(token.0)).collect::<Vec<_>>();
        let is_kept = match grammar.used_tokens().all(|token| token == TokenId::END || self.0.tokens.contains(token)) {
            true => code!(true),
            false if tokens.is_empty() => code!(false),
            false => code!(::core::matches!(shifted.token.0, #(#tokens)|*)),
        };
        code!(values.2.shift(shifted.span, #is_kept);)
    }

    pub fn reduce(&self, production: &Production) -> TokenStream {
        match (self.0.count(&production.rhs), self.0.rules.contains(production.lhs)) {
            (1, true) | (0, false) => code!(),
            (count, is_kept) => {
                let (count, step) = (number(count), if is_kept { code!(merge) } else { code!(forget) });
                code!(values.2.#step(#count);)
            }
        }
    }
}

/// The symbols whose span can be empty. `error` can cover nothing, and layout tokens and another lexer's can have no width.
fn without_text(grammar: &Grammar) -> Symbols {
    let is_blank = |token: &TokenId| {
        *token == TokenId::ERROR || grammar.tokens[*token].is_layout() || grammar.header.external.is_some()
    };
    let mut blank = Symbols { tokens: grammar.tokens.ids().filter(is_blank).collect(), rules: RuleSet::new() };
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for production in grammar.productions.iter() {
            if production.rhs.iter().all(|&symbol| blank.contains(symbol)) {
                grew |= blank.rules.insert(production.lhs);
            }
        }
    }
    blank
}
