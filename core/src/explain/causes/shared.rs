//! Finds the one place that is behind conflicts in many rules.
//!
//! ```text
//! File ::= Item+ ;
//! Item ::= "type" ID Body? | "enum" ID Body? | Body ;
//! ```
//!
//! Both kinds of item have a conflict on the first token of `Body`, because nothing marks the end of an `Item`.
//! To prove that, a new token is put at such an *open end*. The conflicts that go with it have that cause.
//!
//! The other kind is a *common start*. In `Stmt ::= Target "=" Expr | Expr`, each rule for targets conflicts with its
//! twin for expressions, and all those readings part at the same two alternatives.

use super::MAX_EXAMINED;
use super::lr::{clashes, operand_rule};
use crate::analysis::{Sets, production_text};
use crate::check::Checked;
use crate::explain::search::{Case, Cause, Clash, Searcher};
use crate::explain::words;
use crate::grammar::{Grammar, RuleKind, Symbol, Token};
use crate::ids::{Place, ProductionId, TokenId};
use crate::lr::{Automaton, ItemId};
use std::collections::{BTreeSet, HashMap};

/// All trials may build about this many transitions, or else this many automata.
const BUDGET: usize = 600_000;
const LEAST_TRIALS: usize = 2;
const MAX_TRIALS: usize = 40;
/// How many open ends are tried for one reading.
const MAX_CANDIDATES: usize = 3;
/// For how many pairs of actions it is worked out where their readings part.
const MAX_PARTINGS: usize = 200;

#[derive(Clone, Copy)]
pub enum SharedCause {
    OpenEnd(OpenEnd),
    CommonStart([ProductionId; 2]),
}

/// A rule in a production, which nothing closes there.
#[derive(Clone, Copy, PartialEq)]
pub struct OpenEnd {
    production: ProductionId,
    position: usize,
}

/// Two actions and their token, in any state.
type Pair = (TokenId, Option<ProductionId>, ProductionId);

fn pair(clash: &Clash) -> Pair {
    (clash.token, clash.first, clash.second)
}

pub struct SharedCauses<'a> {
    checked: &'a Checked,
    automaton: &'a Automaton,
    existing: BTreeSet<Pair>,
    searcher: &'a Searcher<'a>,
    trials_left: usize,
    partings: HashMap<Pair, Option<[ProductionId; 2]>>,
}

impl<'a> SharedCauses<'a> {
    pub fn new(checked: &'a Checked, automaton: &'a Automaton, searcher: &'a Searcher<'a>) -> Self {
        let trials_left = (BUDGET / (automaton.size() + automaton.split_steps)).clamp(LEAST_TRIALS, MAX_TRIALS);
        SharedCauses {
            checked,
            automaton,
            searcher,
            partings: HashMap::new(),
            existing: clashes(automaton).iter().map(pair).collect(),
            trials_left,
        }
    }

    /// The cause that `own` shares with some of `others`, and those groups, which it takes out of `others`.
    pub fn find(
        &mut self,
        own: &[Clash],
        case: &Case,
        others: &mut Vec<Vec<Clash>>,
    ) -> Option<(SharedCause, Vec<Vec<Clash>>)> {
        if case.cause == Cause::Artefact || others.is_empty() || self.is_between_operators(own) {
            return None;
        }
        // A closing token would also tell two reductions apart, but that is seldom what they lack.
        let common = own[0].first.and_then(|_| self.common_start(own, others));
        common.or_else(|| self.open_end(own, case, others)).or_else(|| self.common_start(own, others))
    }

    fn common_start(&mut self, own: &[Clash], others: &mut Vec<Vec<Clash>>) -> Option<(SharedCause, Vec<Vec<Clash>>)> {
        let grammar = &self.checked.grammar;
        let places = |pair: [ProductionId; 2]| BTreeSet::from(pair.map(|id| grammar.productions[id].place));
        self.partings(own).into_iter().filter(|&pair| places(pair).len() == 2).find_map(|pair| {
            let shares = |group: &mut Vec<Clash>| {
                !self.is_between_operators(group)
                    && self.partings(group).into_iter().any(|other| places(other) == places(pair))
            };
            let groups = others.extract_if(.., shares).collect::<Vec<_>>();
            (!groups.is_empty()).then_some((SharedCause::CommonStart(pair), groups))
        })
    }

    /// Those conflicts have a report of their own, which proposes levels.
    fn is_between_operators(&self, group: &[Clash]) -> bool {
        operand_rule(self.checked, self.automaton, group[0])
            == Some(self.checked.grammar.productions[group[0].second].lhs)
    }

    fn partings(&mut self, group: &[Clash]) -> Vec<[ProductionId; 2]> {
        let mut pairs = BTreeSet::new();
        let parting = |clash: &Clash| match self.partings.len() < MAX_PARTINGS {
            true => *self.partings.entry(pair(clash)).or_insert_with(|| self.searcher.parting(*clash)),
            false => *self.partings.get(&pair(clash))?,
        };
        words::distinct(group.iter().filter(|clash| pairs.insert(pair(clash))).take(MAX_EXAMINED).filter_map(parting))
    }

    /// The open end that is behind `own` and the most of `others`.
    fn open_end(
        &mut self,
        own: &[Clash],
        case: &Case,
        others: &mut Vec<Vec<Clash>>,
    ) -> Option<(SharedCause, Vec<Vec<Clash>>)> {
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
        Some((SharedCause::OpenEnd(end), others.extract_if(.., |group| is_gone(group, &left)).collect()))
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

impl SharedCause {
    /// The alternatives that the error points to first.
    pub fn places(self, grammar: &Grammar) -> Vec<Place> {
        match self {
            Self::OpenEnd(end) => vec![grammar.productions[end.production].place],
            Self::CommonStart(pair) => pair.map(|id| grammar.productions[id].place).to_vec(),
        }
    }

    /// A clause that says what the cause is.
    pub fn describe(self, grammar: &Grammar) -> String {
        let shown = |id: ProductionId| match grammar.productions[id].lhs {
            helper if grammar.rules[helper].is_helper() => words::rule(grammar, helper),
            _ => format!("`{}`", production_text(grammar, id)),
        };
        let (id, position) = match self {
            Self::CommonStart([one, other]) => {
                return format!("{} and {} can start in the same way", shown(one), shown(other));
            }
            Self::OpenEnd(end) => (end.production, end.position),
        };
        let production = &grammar.productions[id];
        let cause = match (grammar.rules[production.lhs].kind, position) {
            (RuleKind::List, 0) if production.rhs.len() > 2 => {
                format!("nothing marks the end of an item of {}, and a closing token", shown(id))
            }
            (RuleKind::List, 0) => format!("nothing separates the items of {}, and a separator", shown(id)),
            _ => format!(
                "nothing marks the end of `{}` in {}, and a closing token",
                grammar.name(production.rhs[position]),
                shown(id)
            ),
        };
        format!("{cause} there would remove them all")
    }
}
