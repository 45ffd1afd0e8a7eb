//! When one token is enough for precedence climbing: Clarke, "The top-down parsing of expressions" (1986).

use super::{Conflict, ConflictKind, Resolved, Table};
use crate::analysis::{Occurrence, Sets};
use crate::grammar::{Grammar, Production, Symbol};
use crate::ids::{ProductionId, RuleId};
use crate::lr::Verdict;
use crate::set::TokenSet;

fn with_tails<'a>(
    grammar: &'a Grammar,
    sets: &'a Sets,
    rule: RuleId,
) -> impl Iterator<Item = (ProductionId, &'a Production)> {
    grammar.productions_of(rule).filter(|(_, production)| production.starts_with_lhs() && sets.counts(production))
}

/// Whether `rule` is directly left-recursive, and only through operators.
pub(super) fn applies(grammar: &Grammar, sets: &Sets, rule: RuleId) -> bool {
    with_tails(grammar, sets, rule).next().is_some()
        && with_tails(grammar, sets, rule).all(|(_, each)| is_operator(grammar, sets, each))
}

/// Whether a left-recursive production has a level: its own, or as in `E "[" E "]"` that of the tokens after the operand.
pub fn is_operator(grammar: &Grammar, sets: &Sets, production: &Production) -> bool {
    let tail = &production.rhs[1..];
    let has_level = |token| grammar.tokens[token].level.is_some();
    !sets.is_nullable(tail) && (production.level.is_some() || sets.first_of(tail).iter().all(has_level))
}

impl Table {
    pub(super) fn check_tails(&mut self, grammar: &Grammar, rule: RuleId) {
        let claims = with_tails(grammar, &self.sets, rule).map(|(id, each)| (id, self.sets.first_of(&each.rhs[1..])));
        let tails = self.choose(grammar, rule, claims.collect::<Vec<_>>(), ConflictKind::Tails);
        let mut reported = TokenSet::new();
        for (id, production) in grammar.productions.enumerate() {
            if !self.sets.counts(production) {
                continue;
            }
            let own = production.lhs == rule;
            for position in
                (usize::from(own)..production.rhs.len()).filter(|&at| production.rhs[at] == Symbol::Rule(rule))
            {
                let rest = &production.rhs[position + 1..];
                for &(token, tail) in &tails {
                    if own && rest.is_empty() {
                        let conflict =
                            Conflict { rule, token, productions: vec![id, tail], kind: ConflictKind::Operand };
                        match Verdict::of(grammar, id, token) {
                            Some(_) => self.resolved.push(Resolved { conflict, by_prefer: None }),
                            None => _ = self.dispute(grammar, conflict),
                        }
                        continue;
                    }
                    let follows = self.sets.can_start(rest, token)
                        || (self.sets.is_nullable(rest) && self.sets.follow[production.lhs].contains(token));
                    if follows && reported.insert(token) {
                        let kind = ConflictKind::Follows(Occurrence { production: id, position });
                        self.conflicts.push(Conflict { rule, token, productions: vec![tail], kind });
                    }
                }
            }
        }
    }
}
