//! Which symbols have their span on the stack of spans: only those at the ends of a span that something asks for.
//!
//! For the span of `Call ::= Name "(" Arguments ")"`, only `Name` is kept, since a production ends with the last token.
//! Its entry then serves for `Call` as it is, with a stale end, unless something asks where a `Call` ends.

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

#[derive(Default)]
pub struct Spanned {
    kept: Symbols,
    /// The kept rules whose end is right too. A token's always is.
    with_end: RuleSet,
    blank: Symbols,
}

impl Spanned {
    pub fn new(builder: &Builder) -> Self {
        let grammar = builder.grammar;
        if !builder.uses_spans {
            return Spanned::default();
        }
        let (mut spanned, mut pending) = (Spanned { blank: without_text(grammar), ..Spanned::default() }, Vec::new());
        for production in grammar.productions.iter() {
            pending.extend(builder.ranges(production).into_iter().map(|range| (production, range)));
        }
        let mut ends = Vec::new();
        while let Some((Production { rhs, .. }, range)) = pending.pop() {
            let is_inner = range.end < rhs.len();
            if is_inner && range.end == 0 {
                // The span lies at the end of whichever symbol came before the production.
                let kept = Symbols { tokens: grammar.tokens.ids().collect(), rules: grammar.rules.ids().collect() };
                return Spanned { with_end: kept.rules.clone(), kept, ..spanned };
            }
            let first_text = range.clone().find(|&at| !spanned.blank.contains(rhs[at]));
            let mut wanted = rhs[range.start..first_text.map_or(range.end, |at| at + 1)].to_vec();
            if is_inner {
                wanted.push(rhs[range.end - 1]);
                ends.push(rhs[range.end - 1]);
            }
            for symbol in wanted {
                if let (true, Symbol::Rule(rule)) = (spanned.kept.insert(symbol), symbol) {
                    pending.extend(grammar.productions_of(rule).map(|(_, inner)| (inner, 0..inner.rhs.len())));
                }
            }
        }
        // Only its end tells whether a blank rule has text.
        ends.extend(spanned.kept.rules.intersection(&spanned.blank.rules).iter().map(Symbol::Rule));
        while let Some(symbol) = ends.pop() {
            if let Symbol::Rule(rule) = symbol
                && spanned.with_end.insert(rule)
            {
                // So that a production of one symbol still has nothing to do.
                for (_, production) in grammar.productions_of(rule) {
                    if let [only] = production.rhs[..] {
                        ends.push(only);
                    }
                }
            }
        }
        spanned
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        self.kept.contains(symbol)
    }

    fn starts_with_text(&self, symbols: &[Symbol]) -> bool {
        symbols.first().is_some_and(|&first| !self.blank.contains(first))
    }

    /// The span of some of the symbols of the production that is being reduced.
    pub fn of(&self, Production { rhs, .. }: &Production, range: Range<usize>) -> TokenStream {
        if range.end < rhs.len() {
            let [count, from, to] = [rhs.len(), range.start, range.end].map(|end| number(self.kept.count(&rhs[..end])));
            return code!(values.2.of(#count, #from, #to));
        }
        let (count, symbols) = (number(self.kept.count(&rhs[range.clone()])), &rhs[range]);
        if self.starts_with_text(symbols) { code!(values.2.since(#count)) } else { code!(values.2.of_last(#count)) }
    }

    pub fn shift(&self, grammar: &Grammar) -> TokenStream {
        let tokens = self.kept.tokens.iter().map(|token| Literal::u32_unsuffixed(token.0)).collect::<Vec<_>>();
        let is_kept = match grammar.used_tokens().all(|token| token == TokenId::END || self.kept.tokens.contains(token))
        {
            true => code!(true),
            false if tokens.is_empty() => code!(false),
            false => code!(::core::matches!(shifted.token.0, #(#tokens)|*)),
        };
        code!(values.2.shift(shifted.span, #is_kept);)
    }

    pub fn reduce(&self, Production { lhs, rhs, .. }: &Production) -> TokenStream {
        let count = self.kept.count(rhs);
        let spare = if !self.kept.rules.contains(*lhs) {
            count
        } else if rhs.len() == 1 || self.starts_with_text(rhs) && !self.with_end.contains(*lhs) {
            count - 1
        } else {
            let count = number(count);
            return code!(values.2.merge(#count););
        };
        let spare = (spare > 0).then(|| number(spare)).into_iter();
        code!(#(values.2.forget(#spare);)*)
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
