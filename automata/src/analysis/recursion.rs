//! Rules that start with themselves, and rules that derive just themselves.

use super::{Occurrence, Sets};
use crate::grammar::{Grammar, Symbol};
use crate::graph;
use crate::ids::{Id, IdVec, RuleId};
use crate::set::RuleSet;
use std::collections::{HashMap, VecDeque};

/// A way from a rule back to itself. Each link is an occurrence of the next link's rule, after nullable symbols only.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Chain {
    pub links: Vec<Occurrence>,
}

impl Chain {
    /// The rule that it starts and ends at.
    pub fn rule(&self, grammar: &Grammar) -> RuleId {
        grammar.productions[self.links[0].production].lhs
    }
}

/// Shortest chains for `A ⇒+ A`, enough to cover every rule that derives itself.
pub fn cycles(grammar: &Grammar, sets: &Sets) -> Vec<Chain> {
    chains(grammar, sets, |link| sets.is_nullable(&grammar.productions[link.production].rhs[link.position + 1..]))
}

/// Shortest chains for `A ⇒+ A α`, enough to cover every left-recursive rule.
#[cfg(feature = "tools")]
pub fn left_recursion(grammar: &Grammar, sets: &Sets) -> Vec<Chain> {
    chains(grammar, sets, |_| true)
}

/// As `left_recursion`, but the rules in `climbed` may start directly with themselves.
pub fn left_recursion_except(grammar: &Grammar, sets: &Sets, climbed: &RuleSet) -> Vec<Chain> {
    chains(grammar, sets, |link| {
        let production = &grammar.productions[link.production];
        !(link.position == 0 && climbed.contains(production.lhs) && production.starts_with_lhs())
    })
}

fn chains(grammar: &Grammar, sets: &Sets, admits: impl Fn(Occurrence) -> bool) -> Vec<Chain> {
    let mut links: IdVec<RuleId, Vec<(RuleId, Occurrence)>> = IdVec::filled(Vec::new(), grammar.rules.len());
    for (id, production) in grammar.productions.enumerate().filter(|(_, production)| sets.counts(production)) {
        for (position, &symbol) in sets.leading(&production.rhs).iter().enumerate() {
            if let Symbol::Rule(rule) = symbol
                && admits(Occurrence { production: id, position })
            {
                links[production.lhs].push((rule, Occurrence { production: id, position }));
            }
        }
    }
    let edges = links.iter().map(|links| links.iter().map(|(rule, _)| rule.0).collect::<Vec<_>>()).collect::<Vec<_>>();
    let component = graph::components(&edges).of;

    let mut covered = RuleSet::new();
    let mut chains = Vec::new();
    for start in grammar.rules.ids() {
        if covered.contains(start) {
            continue;
        }
        let mut reached_by = HashMap::new();
        let mut queue = VecDeque::from([start]);
        while let Some(rule) = queue.pop_front().filter(|_| !reached_by.contains_key(&start)) {
            for &(next, link) in &links[rule] {
                if component[next.index()] == component[start.index()] && !reached_by.contains_key(&next) {
                    reached_by.insert(next, link);
                    queue.push_back(next);
                }
            }
        }
        let (mut links, mut rule) = (Vec::new(), start);
        while let Some(&link) = reached_by.get(&rule).filter(|_| rule != start || links.is_empty()) {
            links.push(link);
            rule = grammar.productions[link.production].lhs;
            covered.insert(rule);
        }
        if !links.is_empty() {
            links.reverse();
            chains.push(Chain { links });
        }
    }
    chains
}
