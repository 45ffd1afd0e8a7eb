//! Which production a handle is. The relations only find its ends, and never reduce a rule that stands alone.

use super::{Conflict, Table, ordinary};
use crate::grammar::{Grammar, Symbol, last_token};
use crate::ids::{ProductionId, RuleId};

impl Table {
    /// The production for the symbols on top of the stack, where each rule is the left side of a handle reduced earlier.
    #[cfg(feature = "tools")]
    pub fn production_for(&self, grammar: &Grammar, handle: &[Symbol]) -> Option<ProductionId> {
        self.handles[last_token(handle)?]
            .iter()
            .copied()
            .find(|&id| fits(&grammar.productions[id].rhs, handle, |wanted, found| self.derives(wanted, found)))
    }

    /// The productions of one rule that make `found` into `wanted`, in the order in which they are reduced.
    #[cfg(feature = "tools")]
    pub fn chain(&self, grammar: &Grammar, wanted: RuleId, mut found: RuleId) -> Option<Vec<ProductionId>> {
        let mut chain = Vec::new();
        while found != wanted {
            let production = *self.chains[wanted].get(&found)?;
            chain.push(production);
            found = grammar.productions[production].lhs;
        }
        Some(chain)
    }

    fn derives(&self, wanted: RuleId, found: RuleId) -> bool {
        wanted == found || self.chains[wanted].contains_key(&found)
    }

    pub(super) fn find_handles(&mut self, grammar: &Grammar) {
        let mut reported = Vec::new();
        for from in grammar.rules.ids() {
            let mut pending = vec![from];
            while let Some(rule) = pending.pop() {
                for (id, production) in grammar.productions_of(rule) {
                    let [Symbol::Rule(to)] = production.rhs[..] else { continue };
                    match self.chains[from].get(&to) {
                        Some(&other) if !reported.contains(&[other.min(id), other.max(id)]) => {
                            let productions = [other.min(id), other.max(id)];
                            reported.push(productions);
                            self.conflicts.push(Conflict::Chains { from, to, productions });
                        }
                        None if to != from => {
                            self.chains[from].insert(to, id);
                            pending.push(to);
                        }
                        _ => {}
                    }
                }
            }
        }
        for (id, production) in ordinary(grammar) {
            let Some(last) = last_token(&production.rhs) else { continue };
            let overlap = |a: RuleId, b| self.chains[a].keys().chain([&a]).any(|&c| self.derives(b, c));
            let same = |&&other: &&ProductionId| fits(&grammar.productions[other].rhs, &production.rhs, overlap);
            let conflict = self.handles[last].iter().find(same).map(|&other| Conflict::Handles(other, id));
            self.conflicts.extend(conflict);
            self.handles[last].push(id);
        }
    }
}

/// Whether two strings have the same tokens, with rules that `agree` between them.
fn fits(a: &[Symbol], b: &[Symbol], agree: impl Fn(RuleId, RuleId) -> bool) -> bool {
    let alike = |pair| match pair {
        (&Symbol::Rule(a), &Symbol::Rule(b)) => agree(a, b),
        (a, b) => a == b,
    };
    a.len() == b.len() && a.iter().zip(b).all(alike)
}
