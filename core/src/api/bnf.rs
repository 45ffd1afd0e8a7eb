//! Rules, productions and their sets.

use crate::analysis::Sets;
use crate::grammar::{self, Grammar};
use crate::ids::{ProductionId, RuleId, TokenId};
use crate::set::TokenSet;
use std::fmt;

/// A grammar in plain BNF, without useless rules. Each EBNF form is a rule of its own, named as it was written.
///
/// A token is its name as written: `"+"` with its quotes and `NUM` in Rust notation, `+` in a textbook's. The end of
/// input is `end of input` in Rust notation, and `$` in the others. Sets are in the order of [`tokens`](Self::tokens).
#[derive(Clone, Debug)]
pub struct Bnf {
    pub(super) grammar: Grammar,
    pub(super) sets: Sets,
}

impl Bnf {
    pub(super) fn new(grammar: Grammar) -> Self {
        Bnf { sets: Sets::new(&grammar), grammar }
    }

    /// The entry points. In a textbook's notation there is one: the start symbol.
    pub fn entries(&self) -> impl Iterator<Item = Rule<'_>> {
        self.grammar.entries.iter().map(|&id| Rule { bnf: self, id })
    }

    /// The written rules in their order, then those made for parameters and EBNF.
    pub fn rules(&self) -> impl Iterator<Item = Rule<'_>> {
        self.grammar.rules.ids().map(|id| Rule { bnf: self, id })
    }

    /// The rule with this name.
    pub fn rule(&self, name: &str) -> Option<Rule<'_>> {
        self.rules().find(|rule| rule.name() == name)
    }

    /// The written productions in their order, then the others.
    pub fn productions(&self) -> impl Iterator<Item = Production<'_>> {
        self.grammar.productions.ids().map(|id| self.production(id))
    }

    /// The end of input, `error` if a production has it, then the tokens in the order in which rules first name them.
    pub fn tokens(&self) -> impl Iterator<Item = &str> {
        self.grammar.used_tokens().map(|id| self.token_name(id))
    }

    pub(super) fn production(&self, id: ProductionId) -> Production<'_> {
        Production { bnf: self, id }
    }

    pub(super) fn token(&self, name: &str) -> Option<TokenId> {
        self.grammar.used_tokens().find(|&id| self.token_name(id) == name)
    }

    pub(super) fn token_name(&self, id: TokenId) -> &str {
        &self.grammar.tokens[id].name
    }

    fn names(&self, tokens: &TokenSet) -> Vec<&str> {
        tokens.iter().map(|id| self.token_name(id)).collect()
    }
}

/// A nonterminal.
#[derive(Clone, Copy)]
pub struct Rule<'g> {
    pub(super) bnf: &'g Bnf,
    pub(super) id: RuleId,
}

impl<'g> Rule<'g> {
    /// As written: `Expr`, `<stmt-list>`, `List<Expr>`. An action in the middle of a yacc alternative is a rule that is
    /// named by the start of its code.
    pub fn name(self) -> &'g str {
        &self.bnf.grammar.rules[self.id].name
    }

    /// Its alternatives.
    pub fn productions(self) -> impl Iterator<Item = Production<'g>> {
        self.bnf.grammar.rules[self.id].productions.iter().map(move |&id| self.bnf.production(id))
    }

    /// Whether it derives the empty string.
    pub fn is_nullable(self) -> bool {
        self.bnf.sets.nullable.contains(self.id)
    }

    /// The tokens that it can start with. For ε, see [`is_nullable`](Self::is_nullable).
    pub fn first(self) -> Vec<&'g str> {
        self.bnf.names(&self.bnf.sets.first[self.id])
    }

    /// The tokens that can come after it.
    pub fn follow(self) -> Vec<&'g str> {
        self.bnf.names(&self.bnf.sets.follow[self.id])
    }
}

impl fmt::Debug for Rule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// One alternative of a rule. `Display` gives `E → E + T`.
#[derive(Clone, Copy)]
pub struct Production<'g> {
    bnf: &'g Bnf,
    id: ProductionId,
}

/// A part of a production.
#[derive(Clone, Copy, Debug)]
pub enum Symbol<'g> {
    /// A terminal.
    Token(&'g str),
    /// A nonterminal.
    Rule(Rule<'g>),
}

impl<'g> Production<'g> {
    /// Its position in [`Bnf::productions`].
    pub fn index(self) -> usize {
        self.id.0 as usize
    }

    /// The left side.
    pub fn rule(self) -> Rule<'g> {
        Rule { bnf: self.bnf, id: self.bnf.grammar.productions[self.id].lhs }
    }

    /// The right side.
    pub fn symbols(self) -> impl ExactSizeIterator<Item = Symbol<'g>> {
        self.bnf.grammar.productions[self.id].rhs.iter().map(move |&symbol| match symbol {
            grammar::Symbol::Token(id) => Symbol::Token(self.bnf.token_name(id)),
            grammar::Symbol::Rule(id) => Symbol::Rule(Rule { bnf: self.bnf, id }),
        })
    }

    /// The tokens on which a top-down parser would choose it.
    pub fn predict(self) -> Vec<&'g str> {
        self.bnf.names(&self.bnf.sets.predict(&self.bnf.grammar, self.id))
    }
}

impl fmt::Display for Production<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let grammar = &self.bnf.grammar;
        write!(f, "{} → {}", self.rule().name(), grammar.names(&grammar.productions[self.id].rhs))
    }
}

impl fmt::Debug for Production<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
