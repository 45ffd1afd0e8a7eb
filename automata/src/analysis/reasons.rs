//! Why a token is in a FIRST or FOLLOW set.

use super::{Occurrence, Sets};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use crate::notation::Notation;
use std::collections::VecDeque;

/// One step of an argument. Each step leans on the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The symbol can come first in its production.
    Starts(Occurrence),
    /// The rule can come last in its production, so what follows that follows it.
    Ends(Occurrence),
    /// The symbol at `next` can come straight after the rule.
    Precedes { rule: Occurrence, next: usize },
    /// The end of input follows an entry point.
    Entry(RuleId),
}

impl Sets {
    /// A shortest argument that `token` is in FIRST(`rule`); empty if it is not.
    pub fn why_first(&self, grammar: &Grammar, rule: RuleId, token: TokenId) -> Vec<Reason> {
        shortest(grammar, rule, |rule, onward| {
            for (id, production) in grammar.productions_of(rule).filter(|(_, production)| self.counts(production)) {
                for (position, &symbol) in self.leading(&production.rhs).iter().enumerate() {
                    let reason = Reason::Starts(Occurrence { production: id, position });
                    match symbol {
                        Symbol::Token(first) if first == token => return Some(vec![reason]),
                        Symbol::Rule(next) if self.first[next].contains(token) => onward.push((next, reason)),
                        _ => {}
                    }
                }
            }
            None
        })
    }

    /// An argument that `token` is in FOLLOW(`rule`); empty if it is not.
    pub fn why_follow(&self, grammar: &Grammar, rule: RuleId, token: TokenId) -> Vec<Reason> {
        let mut uses: IdVec<RuleId, Vec<Occurrence>> = IdVec::filled(Vec::new(), grammar.rules.len());
        for (id, production) in grammar.productions.enumerate().filter(|(_, production)| self.counts(production)) {
            for (position, &symbol) in production.rhs.iter().enumerate() {
                if let Symbol::Rule(used) = symbol {
                    uses[used].push(Occurrence { production: id, position });
                }
            }
        }
        shortest(grammar, rule, |rule, onward| {
            if token == TokenId::END && grammar.entries.contains(&rule) {
                return Some(vec![Reason::Entry(rule)]);
            }
            for &occurrence in &uses[rule] {
                let production = &grammar.productions[occurrence.production];
                let rest = &production.rhs[occurrence.position + 1..];
                if let Some(offset) = self.leading(rest).iter().position(|&symbol| self.can_start(&[symbol], token)) {
                    let mut reasons =
                        vec![Reason::Precedes { rule: occurrence, next: occurrence.position + 1 + offset }];
                    if let Symbol::Rule(next) = rest[offset] {
                        reasons.extend(self.why_first(grammar, next, token));
                    }
                    return Some(reasons);
                }
                if self.is_nullable(rest) && self.follow[production.lhs].contains(token) {
                    onward.push((production.lhs, Reason::Ends(occurrence)));
                }
            }
            None
        })
    }
}

/// Searches breadth first. `visit` gives the end of the argument, or else lists the rules to go on to.
fn shortest(
    grammar: &Grammar,
    start: RuleId,
    mut visit: impl FnMut(RuleId, &mut Vec<(RuleId, Reason)>) -> Option<Vec<Reason>>,
) -> Vec<Reason> {
    let mut reached_by: IdVec<RuleId, Option<(RuleId, Reason)>> = IdVec::filled(None, grammar.rules.len());
    let mut queue = VecDeque::from([start]);
    while let Some(mut rule) = queue.pop_front() {
        let mut onward = Vec::new();
        if let Some(end) = visit(rule, &mut onward) {
            let mut reasons = Vec::new();
            while let Some((previous, reason)) = reached_by[rule] {
                reasons.push(reason);
                rule = previous;
            }
            reasons.reverse();
            reasons.extend(end);
            return reasons;
        }
        for (next, reason) in onward {
            if next != start && reached_by[next].is_none() {
                reached_by[next] = Some((rule, reason));
                queue.push_back(next);
            }
        }
    }
    Vec::new()
}

impl Reason {
    /// One clause, such as ``` `T` can start with `F`, in `T -> F T'` ```.
    pub fn describe(self, grammar: &Grammar) -> String {
        let name =
            |production: ProductionId, position: usize| grammar.name(grammar.productions[production].rhs[position]);
        let lhs = |production: ProductionId| &grammar.rules[grammar.productions[production].lhs].name;
        let (clause, production, skipped) = match self {
            Self::Entry(rule) => return format!("the input can end after `{}`", grammar.rules[rule].name),
            Self::Starts(Occurrence { production, position }) => (
                format!("`{}` can start with `{}`", lhs(production), name(production, position)),
                production,
                0..position,
            ),
            Self::Ends(Occurrence { production, position }) => {
                let rest = position + 1..grammar.productions[production].rhs.len();
                (format!("`{}` can end `{}`", name(production, position), lhs(production)), production, rest)
            }
            Self::Precedes { rule: Occurrence { production, position }, next } => {
                let clause = format!("`{}` can come after `{}`", name(production, next), name(production, position));
                (clause, production, position + 1..next)
            }
        };
        let mut text = clause;
        if !grammar.rules[grammar.productions[production].lhs].is_helper() {
            text += &format!(", in `{}`", production_text(grammar, production));
        }
        if !skipped.is_empty() {
            text += &format!(", as `{}` can be empty", grammar.names(&grammar.productions[production].rhs[skipped]));
        }
        text
    }
}

/// A production in the grammar's own notation: `A ::= b`, `A: b` or `A -> b`.
pub fn production_text(grammar: &Grammar, production: ProductionId) -> String {
    let production = &grammar.productions[production];
    let lhs = &grammar.rules[production.lhs].name;
    match grammar.notation {
        Notation::Rust => format!("{lhs} ::= {}", grammar.names(&production.rhs)),
        Notation::Yacc if production.rhs.is_empty() => format!("{lhs}: %empty"),
        Notation::Yacc => format!("{lhs}: {}", grammar.names(&production.rhs)),
        Notation::Textbook => format!("{lhs} -> {}", grammar.names(&production.rhs)),
    }
}
