//! Rewrites rules without changing the language: inlining, left factoring and removing left recursion.

use super::signature::Signer;
use super::{Fix, Outcome, Signatures, Trials, indented};
use crate::check::{Checked, Predictive};
use crate::explain::causes::clashes;
use crate::explain::words;
use crate::grammar::{Grammar, Symbol};
use crate::ids::RuleId;
use crate::notation::{Surface, print};
use crate::transform::{self, Rewritten, Scope};
use std::collections::BTreeSet;

/// One rewrite may bring the next conflict to light; this many are made in a row.
const MAX_REWRITES: usize = 10;
/// A longer result is no help to a reader.
const MAX_LINES: usize = 16;
const MAX_CHARACTERS: usize = 1_200;

/// The indices are those of `Surface::rules`.
enum Rewrite {
    RemoveLeftRecursion(usize),
    LeftFactor(usize),
    Inline(usize, Scope),
}

impl Trials<'_> {
    /// A series of rewrites that removes the conflicts, if it is short enough to show.
    pub(super) fn rewrite(&mut self) -> Option<Fix> {
        let (mut surface, mut latest) = (self.surface.clone(), None::<Outcome>);
        let (mut inlined, mut steps, mut drops_actions) = (Vec::new(), Vec::new(), false);
        for _ in 0..MAX_REWRITES {
            let rewrite =
                self.next_rewrite(latest.as_ref().map_or(self.checked, |outcome| &outcome.checked), &surface)?;
            let Rewritten { surface: rewritten, dropped, changed } = match rewrite {
                Rewrite::RemoveLeftRecursion(rule) => {
                    steps.push("remove the left recursion".to_owned());
                    transform::remove_left_recursion(&surface, Scope::Rule(rule))
                }
                Rewrite::LeftFactor(rule) => {
                    steps.push("factor out the common start".to_owned());
                    transform::left_factor(&surface, Scope::Rule(rule))
                }
                Rewrite::Inline(rule, users) => {
                    inlined.push(format!("`{}`", surface.rules[rule].name.written()));
                    transform::inline(&surface, rule, users)
                }
            }
            .ok()?;
            if changed.is_empty() {
                return None;
            }
            (surface, drops_actions) = (rewritten, drops_actions || !dropped.is_empty());
            // Inlining multiplies alternatives. Later steps may shorten them, but not by this much.
            if changed_rules(self.surface, &surface).len() > 2 * MAX_CHARACTERS {
                return None;
            }
            let outcome = self.run(&surface, self.checked.algorithm)?;
            if !self.is_fixed(&outcome.remaining) {
                latest = Some(outcome);
                continue;
            }
            if !inlined.is_empty() {
                steps.insert(0, format!("inline {}", words::listed(words::distinct(inlined), "and")));
            }
            let mut help =
                format!("{}:{}", words::distinct(steps).join(", then "), differences(self.surface, &surface)?);
            if drops_actions {
                help += "\nand move the actions to match";
            }
            return Some(Fix {
                help,
                surface,
                algorithm: self.checked.algorithm,
                reading: None,
                remaining: outcome.remaining,
            });
        }
        None
    }

    /// What to do about the first conflict that is to be fixed, or that an earlier rewrite brought.
    fn next_rewrite(&self, checked: &Checked, surface: &Surface) -> Option<Rewrite> {
        let is_unwanted = |signatures: Signatures| !self.is_fixed(&signatures);
        let Some(Predictive { grammar, table }) = &checked.ll else {
            let (grammar, signer) = (&checked.grammar, Signer::new(&checked.grammar));
            let clash = clashes(checked.automaton.as_ref()?)
                .into_iter()
                .find(|&clash| is_unwanted(BTreeSet::from_iter([signer.clash(clash)])))?;
            let rules = clash.first.into_iter().chain([clash.second]).map(|id| grammar.productions[id].lhs);
            let is_used =
                |&rule: &RuleId| grammar.productions.iter().any(|each| each.rhs.contains(&Symbol::Rule(rule)));
            return rules
                .filter(is_used)
                .filter_map(|rule| inlinable(grammar, surface, rule))
                .next()
                .map(|rule| Rewrite::Inline(rule, Scope::All));
        };

        let signer = Signer::new(grammar);
        if let Some(chain) = table.left_recursion.iter().find(|&chain| is_unwanted(signer.top_down(&[chain], &[]))) {
            // Made direct first, the recursion comes out with no common prefixes.
            let written_in = grammar.rules[chain.rule(grammar)].written_in;
            let next = chain
                .links
                .get(1)
                .and_then(|link| inlinable(grammar, surface, grammar.productions[link.production].lhs));
            return Some(next.map_or(Rewrite::RemoveLeftRecursion(written_in), |next| {
                Rewrite::Inline(next, Scope::Rule(written_in))
            }));
        }
        let conflict = table.conflicts.iter().find(|&conflict| is_unwanted(signer.top_down(&[], &[conflict])))?;
        let written_in = grammar.rules[conflict.rule].written_in;
        let sides = conflict.productions.iter().map(|&id| grammar.productions[id].rhs.as_slice()).collect::<Vec<_>>();
        if words::distinct(sides.iter().map(|side| side.first())).len() < sides.len() {
            return Some(Rewrite::LeftFactor(written_in));
        }
        if !sides.iter().all(|side| table.sets.can_start(side, conflict.token)) {
            return inlinable(grammar, surface, conflict.rule).map(|rule| Rewrite::Inline(rule, Scope::All));
        }
        // The rule with the longest way to the token goes first, as the others may lie on that way.
        let leaders = sides.iter().filter_map(|side| side.first()?.rule());
        let leaders = leaders.filter_map(|rule| {
            Some((table.sets.why_first(grammar, rule, conflict.token).len(), inlinable(grammar, surface, rule)?))
        });
        leaders.max().map(|(_, rule)| Rewrite::Inline(rule, Scope::Rule(written_in)))
    }
}

/// The index of the written rule, if it is a user's rule without parameters that does not name itself.
pub(super) fn inlinable(grammar: &Grammar, surface: &Surface, rule: RuleId) -> Option<usize> {
    let written_in = grammar.rules[rule].written_in;
    let is_recursive = grammar.productions_of(rule).any(|(_, production)| production.rhs.contains(&Symbol::Rule(rule)));
    (!grammar.rules[rule].is_helper() && !is_recursive && surface.rules[written_in].parameters.is_empty())
        .then_some(written_in)
}

/// As [`changed_rules`]; `None` if they are too long to show.
pub(super) fn differences(old: &Surface, new: &Surface) -> Option<String> {
    Some(changed_rules(old, new)).filter(|text| text.lines().count() <= MAX_LINES + 1 && text.len() <= MAX_CHARACTERS)
}

/// The rules that are new or different, a line each.
fn changed_rules(old: &Surface, new: &Surface) -> String {
    let shapes = |surface: &Surface| -> Vec<String> {
        surface.rules.iter().map(|rule| print::shape(rule, surface.notation)).collect::<Vec<_>>()
    };
    let known: BTreeSet<String> = shapes(old).into_iter().collect();
    indented(shapes(new).into_iter().filter(|shape| !known.contains(shape)))
}
