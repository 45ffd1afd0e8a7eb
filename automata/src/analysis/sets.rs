//! Nullable, FIRST, FOLLOW and PREDICT: Aho, Lam, Sethi and Ullman, "Compilers", section 4.4.

use crate::grammar::{Grammar, Production, Symbol};
use crate::graph::propagate;
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use crate::set::{RuleSet, TokenSet};

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: RuleSet,
    /// Tokens only: `nullable` says where a textbook adds ε.
    pub first: IdVec<RuleId, TokenSet>,
    pub follow: IdVec<RuleId, TokenSet>,
    /// If productions with `error` do not count, the rules that can be reached without them.
    ordinary: Option<RuleSet>,
}

impl Sets {
    /// Every production counts, reachable or not, and `error` is a token like any other.
    pub fn new(grammar: &Grammar) -> Self {
        Self::compute(grammar, None)
    }

    /// As if the productions with `error` were not there, nor the rules that only they lead to.
    pub fn without_recovery(grammar: &Grammar) -> Self {
        Self::compute(grammar, Some(super::reachable(grammar, |production| !production.recovers())))
    }

    /// Whether these sets take `production` into account.
    pub fn counts(&self, production: &Production) -> bool {
        self.ordinary.as_ref().is_none_or(|rules| rules.contains(production.lhs) && !production.recovers())
    }

    fn compute(grammar: &Grammar, ordinary: Option<RuleSet>) -> Self {
        let empty = IdVec::filled(TokenSet::new(), grammar.rules.len());
        let nullable = super::deriving(grammar, |production| {
            production.rhs.iter().all(|symbol| matches!(symbol, Symbol::Rule(_)))
        });
        let mut sets = Sets { nullable, first: empty.clone(), follow: empty, ordinary };
        let productions = grammar.productions.iter().filter(|p| sets.counts(p)).collect::<Vec<_>>();

        let mut starts_with: IdVec<RuleId, Vec<u32>> = IdVec::filled(Vec::new(), grammar.rules.len());
        for production in &productions {
            for &symbol in sets.leading(&production.rhs) {
                match symbol {
                    Symbol::Token(token) => _ = sets.first[production.lhs].insert(token),
                    Symbol::Rule(rule) => starts_with[production.lhs].push(rule.0),
                }
            }
        }
        propagate(&starts_with, &mut sets.first);

        let mut ends: IdVec<RuleId, Vec<u32>> = IdVec::filled(Vec::new(), grammar.rules.len());
        for &entry in &grammar.entries {
            sets.follow[entry].insert(TokenId::END);
        }
        for production in &productions {
            let (mut after, mut at_end) = (TokenSet::new(), true);
            for &symbol in production.rhs.iter().rev() {
                if let Symbol::Rule(rule) = symbol {
                    sets.follow[rule].union_with(&after);
                    if at_end {
                        ends[rule].push(production.lhs.0);
                    }
                }
                if !sets.is_nullable(&[symbol]) {
                    (after, at_end) = (TokenSet::new(), false);
                }
                sets.add_first(symbol, &mut after);
            }
        }
        propagate(&ends, &mut sets.follow);
        sets
    }

    /// The symbols that can come first: up to and including the first that is not nullable.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let non_nullable = symbols.iter().position(|&symbol| !self.is_nullable(&[symbol]));
        &symbols[..non_nullable.map_or(symbols.len(), |position| position + 1)]
    }

    /// FIRST of a string of symbols, without ε.
    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut first = TokenSet::new();
        for &symbol in self.leading(symbols) {
            self.add_first(symbol, &mut first);
        }
        first
    }

    /// Whether `token` is in [`first_of`](Self::first_of).
    pub fn can_start(&self, symbols: &[Symbol], token: TokenId) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Token(first) => return first.0 == token.0,
                Symbol::Rule(rule) if self.first[rule].contains(token) => return true,
                Symbol::Rule(rule) if !self.nullable.contains(rule) => return false,
                Symbol::Rule(_) => {}
            }
        }
        false
    }

    /// Whether all of `symbols` can be empty, as no symbols at all can.
    pub fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        let mut position = 0;
        while position < symbols.len() {
            match symbols[position] {
                Symbol::Rule(rule) if self.nullable.contains(rule) => position += 1,
                _ => return false,
            }
        }
        true
    }

    /// The tokens on which a predictive parser chooses `production`.
    pub fn predict(&self, grammar: &Grammar, production: ProductionId) -> TokenSet {
        let production = &grammar.productions[production];
        self.predict_rest(production.lhs, &production.rhs)
    }

    /// The tokens that can come next where only `rest` is left of a production of `rule`.
    pub fn predict_rest(&self, rule: RuleId, rest: &[Symbol]) -> TokenSet {
        let mut predict = self.first_of(rest);
        if self.is_nullable(rest) {
            predict.union_with(&self.follow[rule]);
        }
        predict
    }

    fn add_first(&self, symbol: Symbol, set: &mut TokenSet) {
        match symbol {
            Symbol::Token(token) => set.insert(token),
            Symbol::Rule(rule) => set.union_with(&self.first[rule]),
        };
    }
}
