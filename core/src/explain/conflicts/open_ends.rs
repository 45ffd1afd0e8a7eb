//! Finds the one place that is behind conflicts in many rules.
//!
//! ```text
//! File ::= Item+ ;
//! Item ::= "type" ID Body? | "enum" ID Body? | Body ;
//! ```
//!
//! Both kinds of item have a conflict on the first token of `Body`, because nothing marks the end of an `Item`.
//! To prove that, a new token is put at such an *open end*. The conflicts that go with it have that cause.

use super::lr_causes::clashes;
use crate::analysis::{Sets, production_text};
use crate::check::Checked;
use crate::explain::search::{Case, Clash};
use crate::explain::words;
use crate::grammar::{Grammar, RuleKind, Symbol, Token};
use crate::ids::{ProductionId, TokenId};
use crate::lr::{Automaton, ItemId};
use std::collections::BTreeSet;

/// All trials may build about this many transitions, or else this many automata.
const BUDGET: usize = 600_000;
const LEAST_TRIALS: usize = 2;
const MAX_TRIALS: usize = 40;
/// For one reading.
const MAX_CANDIDATES: usize = 3;

/// A rule in a production, which nothing closes there.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct OpenEnd {
    pub production: ProductionId,
    position: usize,
}

/// Two actions and their token, in any state.
type Pair = (TokenId, Option<ProductionId>, ProductionId);

fn pair(clash: &Clash) -> Pair {
    (clash.token, clash.first, clash.second)
}

pub(super) struct OpenEnds<'a> {
    checked: &'a Checked,
    automaton: &'a Automaton,
    existing: BTreeSet<Pair>,
    trials_left: usize,
}

impl<'a> OpenEnds<'a> {
    pub fn new(checked: &'a Checked, automaton: &'a Automaton) -> Self {
        let trials_left = (BUDGET / (automaton.size() + automaton.split_steps)).clamp(LEAST_TRIALS, MAX_TRIALS);
        OpenEnds { checked, automaton, existing: clashes(automaton).iter().map(pair).collect(), trials_left }
    }

    /// The open end that is behind `own` and the most of `others`. Those are taken out, and come with it.
    pub fn shared(
        &mut self,
        own: &[Clash],
        case: &Case,
        others: &mut Vec<Vec<Clash>>,
    ) -> Option<(OpenEnd, Vec<Vec<Clash>>)> {
        let is_gone = |group: &[Clash], left: &BTreeSet<Pair>| group.iter().all(|clash| !left.contains(&pair(clash)));
        let candidates = case.readings.iter().flatten().flat_map(|reading| self.candidates(&reading.spine, case.token));
        let (mut best, mut most) = (None, 0);
        for end in words::distinct(candidates) {
            if most == others.len() {
                break;
            }
            let Some(left) = self.left_when_closed(end) else { continue };
            let count = others.iter().filter(|group| is_gone(group, &left)).count();
            if count > most && is_gone(own, &left) && left.is_subset(&self.existing) {
                (best, most) = (Some((end, left)), count);
            }
        }
        let (end, left) = best?;
        Some((end, others.extract_if(.., |group| is_gone(group, &left)).collect()))
    }

    /// The ends between a reduction and the place where `token` follows, outermost first.
    fn candidates(&self, spine: &[ItemId], token: TokenId) -> Vec<OpenEnd> {
        let (Checked { grammar, sets, .. }, items) = (self.checked, &self.automaton.items);
        let mut ends = Vec::new();
        for (index, &item) in spine.iter().enumerate().take_while(|_| items.next(spine[0]).is_none()) {
            let Some(production) = items.production(item) else { break };
            let (rhs, after) = (&grammar.productions[production].rhs, items.dot(item) + index.min(1));
            // Closing a rule that only stands for another would hide every conflict of its users.
            if rhs.len() > 1 && rhs[after - 1].rule().is_some() {
                ends.push(OpenEnd { production, position: after - 1 });
            }
            if sets.can_start(&rhs[after..], token) {
                break;
            }
        }
        ends.into_iter().rev().take(MAX_CANDIDATES).collect()
    }

    fn left_when_closed(&mut self, end: OpenEnd) -> Option<BTreeSet<Pair>> {
        self.trials_left = self.trials_left.checked_sub(1)?;
        let mut grammar = self.checked.grammar.clone();
        let closer = grammar.tokens.push(Token { used: true, level: None, ..grammar.tokens[TokenId::ERROR].clone() });
        let open = &self.checked.grammar.productions[end.production];
        let written = (open.rhs[end.position], open.rhs_places[end.position]);
        // An alternative that was multiplied out has the symbol in several productions.
        for production in grammar.productions.iter_mut().filter(|production| production.place == open.place) {
            let mut symbols = production.rhs.iter().copied().zip(production.rhs_places.iter().copied());
            if let Some(position) = symbols.position(|symbol| symbol == written) {
                production.rhs.insert(position + 1, Symbol::Token(closer));
                production.rhs_places.insert(position + 1, written.1);
            }
        }
        let max_split_steps = self.automaton.split_steps + BUDGET / MAX_TRIALS;
        let closed =
            Automaton::build_within(&grammar, &Sets::new(&grammar), self.automaton.kind, max_split_steps).ok()?;
        Some(clashes(&closed).iter().map(pair).collect())
    }
}

impl OpenEnd {
    /// What is missing, and what would make up for it.
    pub fn describe(self, grammar: &Grammar) -> (String, &'static str) {
        let production = &grammar.productions[self.production];
        let (rule, symbol) = (&grammar.rules[production.lhs], grammar.name(production.rhs[self.position]));
        let form = words::rule(grammar, production.lhs);
        if rule.kind == RuleKind::List && self.position == 0 {
            return (format!("nothing separates the items of {form}"), "a separator");
        }
        let user = if rule.is_helper() { form } else { format!("`{}`", production_text(grammar, self.production)) };
        (format!("nothing marks the end of `{symbol}` in {user}"), "a closing token")
    }
}
