//! What follows from the productions alone: useless rules, nullable, FIRST, FOLLOW, cycles, left recursion and
//! shortest sentences.

mod reasons;
mod recursion;
mod sets;
mod shortest;
mod useless;

pub use reasons::{Reason, production_text};
#[cfg(feature = "tools")]
pub use recursion::left_recursion;
pub use recursion::{Chain, cycles, left_recursion_except};
pub use sets::Sets;
pub use shortest::{TreeSize, least_trees, plainest_trees};
pub use useless::Useless;

use crate::grammar::{Grammar, Production, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId};
use crate::set::RuleSet;

/// A symbol in the right side of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub production: ProductionId,
    pub position: usize,
}

/// The rules that derive a string of tokens through `usable` productions alone, in linear time.
fn deriving(grammar: &Grammar, usable: impl Fn(&Production) -> bool) -> RuleSet {
    let mut uses: IdVec<RuleId, Vec<ProductionId>> = IdVec::filled(Vec::new(), grammar.rules.len());
    let mut missing: IdVec<ProductionId, usize> = IdVec::filled(0, grammar.productions.len());
    let mut found = Vec::new();
    for (id, production) in grammar.productions.enumerate().filter(|(_, production)| usable(production)) {
        for &symbol in &production.rhs {
            if let Symbol::Rule(rule) = symbol {
                uses[rule].push(id);
                missing[id] += 1;
            }
        }
        if missing[id] == 0 {
            found.push(production.lhs);
        }
    }
    let mut rules = RuleSet::new();
    while let Some(rule) = found.pop() {
        if !rules.insert(rule) {
            continue;
        }
        for &user in &uses[rule] {
            missing[user] -= 1;
            if missing[user] == 0 {
                found.push(grammar.productions[user].lhs);
            }
        }
    }
    rules
}

/// The rules that the entry points lead to through `usable` productions.
fn reachable(grammar: &Grammar, usable: impl Fn(&Production) -> bool) -> RuleSet {
    let mut reached = RuleSet::new();
    let mut pending = grammar.entries.clone();
    while let Some(rule) = pending.pop() {
        if !reached.insert(rule) {
            continue;
        }
        for (_, production) in grammar.productions_of(rule).filter(|(_, production)| usable(production)) {
            for &symbol in &production.rhs {
                if let Symbol::Rule(next) = symbol {
                    pending.push(next);
                }
            }
        }
    }
    reached
}
