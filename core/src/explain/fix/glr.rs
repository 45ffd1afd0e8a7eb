//! Leaves a conflict to `glr`, with a `#[weight]` if it is an ambiguity. Neither makes the parser reject anything.

use super::readings::{Choices, advice};
use super::signature::Signer;
use super::{Fix, LrProblem, Outcome, Signatures, Trials, in_rule};
use crate::algorithm::Algorithm;
use crate::explain::causes::{ambiguities_among, heaviest};
use crate::explain::search::{Clash, Derivation};
use crate::explain::words;
use crate::grammar::Grammar;
use crate::ids::Place;
use crate::notation::{Notation, Surface, print};
use std::collections::HashMap;

/// How many weights are tried for one reading.
const MAX_CANDIDATES: usize = 4;
/// How many alternatives are weighed to find those.
const MAX_WEIGHED: usize = 12;
/// A step of the search for an ambiguity costs as much as building this many transitions.
const COST_OF_STEP: usize = 4;

impl Trials<'_> {
    /// The fix of changing to `glr`, if that takes these conflicts.
    pub(super) fn glr(&mut self) -> Option<Fix> {
        let fix = (self.checked.algorithm != Algorithm::Glr).then(|| self.with_algorithm(Algorithm::Glr))??;
        Some(Fix { help: fix.help + ", which looks ahead until only one reading is left", ..fix })
    }

    /// The conflicts that `glr` would refuse. If `all` is false, the search skips those that other reports are for.
    pub(super) fn refused_by_glr(&mut self, surface: &Surface, all: bool) -> Option<Signatures> {
        let Outcome { checked, remaining } = self.run(surface, Algorithm::Glr)?;
        if checked.automaton.as_ref()?.is_endless_with_forks() {
            return None;
        }
        let signer = Signer::new(&checked.grammar);
        let others = if all { Signatures::new() } else { &self.existing - &self.targets };
        let is_wanted = |clashes: &[Clash]| clashes.iter().any(|&clash| !others.contains(&signer.clash(clash)));
        let (found, steps) = ambiguities_among(&checked, &is_wanted);
        self.budget = self.budget.saturating_sub(COST_OF_STEP * steps);
        let refused = found.into_iter().flat_map(|(clashes, _)| clashes).map(|clash| signer.clash(clash));
        Some(refused.chain(remaining.intersection(&others).copied()).collect())
    }

    /// A weight for each reading that has no lossless fix.
    pub(super) fn weights(&mut self, problem: &LrProblem, choices: &Choices) -> Vec<Fix> {
        let ([Some(first), Some(second)], Notation::Rust, true) =
            (&problem.case.readings, self.surface.notation, self.may_change_algorithm)
        else {
            return Vec::new();
        };
        let fragments = [&first.fragment, &second.fragment];
        let mut fixes = Vec::new();
        for reading in 0..2 {
            if !self.wants(choices, reading) {
                continue;
            }
            for (place, change) in self.deciding_weights(fragments[reading], fragments[1 - reading]) {
                if !self.wants(choices, reading) {
                    break;
                }
                if let Some(fix) = self.try_weight(place, change, reading) {
                    fixes.push(fix);
                    break;
                }
            }
        }
        fixes
    }

    /// The changes to one alternative's weight that make `winner` the one heaviest tree of its leaves.
    /// Gains come first, and inner alternatives before outer ones.
    fn deciding_weights(&self, winner: &Derivation, loser: &Derivation) -> Vec<(Place, i32)> {
        let grammar = &self.checked.grammar;
        let mut excess = HashMap::<Place, i64>::new();
        let mut candidates = Vec::new();
        for (tree, sign) in [(winner, 1), (loser, -1)] {
            let mut nodes = tree.nodes(grammar);
            nodes.sort_by_key(|node| {
                (node.leaves.start.abs_diff(tree.dot()).min(node.leaves.end.abs_diff(tree.dot())), node.steps.len())
            });
            for node in nodes.iter().filter(|node| !grammar.rules[node.rule].is_helper()) {
                let Some(place) = node.production.map(|id| grammar.productions[id].place) else { continue };
                *excess.entry(place).or_default() += sign;
                candidates.push((place, sign));
            }
        }
        let (root, leaves) = (winner.nodes(grammar)[0].rule, winner.leaves());
        let shortfall = (weight(grammar, loser) - weight(grammar, winner)).max(0);
        let deciding = |(place, sign): (Place, i64)| {
            let change =
                i32::try_from(sign * (1 + shortfall / Some(sign * excess[&place]).filter(|&it| it > 0)?)).ok()?;
            let mut weighted = grammar.clone();
            for production in weighted.productions.iter_mut().filter(|it| it.place == place) {
                production.weight = production.weight.checked_add(change)?;
            }
            let wins = heaviest(&weighted, &self.checked.sets, root, &leaves) == Some(weight(&weighted, winner));
            wins.then_some((place, change))
        };
        words::distinct(candidates).into_iter().take(MAX_WEIGHED).filter_map(deciding).take(MAX_CANDIDATES).collect()
    }

    fn try_weight(&mut self, place: Place, change: i32, reading: usize) -> Option<Fix> {
        let (mut surface, mut written) = (self.surface.clone(), None);
        surface.each_alternative(&mut |alternative| {
            if alternative.place == place {
                alternative.weight =
                    Some((alternative.weight.map_or(change, |(old, _)| old.saturating_add(change)), place));
                written = Some(print::alternative_shape(alternative, Notation::Rust));
            }
        });
        let mut action = format!("write `{}`{}", written?, in_rule(&surface, place));
        if self.checked.algorithm != Algorithm::Glr {
            action = format!("use {} and {action}", words::selecting(Notation::Rust, Algorithm::Glr));
        }
        let remaining = self.refused_by_glr(&surface, false).filter(|remaining| self.is_fixed(remaining))?;
        let reading = Some(reading);
        Some(Fix { help: advice(reading, &action), surface, algorithm: Algorithm::Glr, reading, remaining })
    }
}

fn weight(grammar: &Grammar, tree: &Derivation) -> i64 {
    let productions = tree.nodes(grammar).into_iter().filter_map(|node| node.production);
    productions.map(|id| i64::from(grammar.productions[id].weight)).sum()
}
