//! Settles conflicts between operators with the precedence lines that `levels` proposes.

use super::levels::Plan;
use super::readings::{Candidate, Choices};
use super::rewrite::{differences, inlinable};
use super::{LlProblem, LrProblem, Trials};
use crate::algorithm::Algorithm;
use crate::check::Checked;
use crate::explain::causes::{clashes, operand_rule};
use crate::explain::search::Clash;
use crate::explain::words;
use crate::grammar::Symbol;
use crate::ids::RuleId;
use crate::lr::Resolved;
use crate::notation::Surface;
use crate::transform::{self, Scope};

/// The conflicts between operators whose operand `is_meant`.
fn operator_clashes(checked: &Checked, is_meant: impl Fn(RuleId) -> bool) -> Vec<Clash> {
    let Some(automaton) = &checked.automaton else { return Vec::new() };
    clashes(automaton)
        .into_iter()
        .filter(|&clash| operand_rule(checked, automaton, clash).is_some_and(&is_meant))
        .collect::<Vec<_>>()
}

impl Trials<'_> {
    /// Adds to `choices` the customary levels, and then the same with this conflict decided the other way.
    pub(super) fn lr_precedence(&mut self, problem: &LrProblem, choices: &mut Choices) -> Option<()> {
        let (grammar, clash) = (&self.checked.grammar, problem.clashes[0]);
        if clash.first.is_some() || !(0..2).any(|reading| self.wants(choices, reading)) {
            return None;
        }
        if let Some(inlined) = self.with_operators_inlined(problem) {
            return self.try_levels(problem, choices, inlined);
        }
        let plan = Plan::new(self.checked, problem.clashes)?;
        let mut lines = plan.apply(self.surface, grammar)?;
        let known = choices.lossless.len();
        self.try_levels(problem, choices, lines.clone().finish());
        if !(0..2).any(|reading| self.wants(choices, reading)) {
            return None;
        }
        let difference = plan.reverse(&mut lines, grammar, clash)?;
        let (surface, action) = lines.finish();
        // After the customary lines, it is enough to say how these differ.
        self.try_levels(problem, choices, (surface, if choices.lossless.len() > known { difference } else { action }))
    }

    fn try_levels(
        &mut self,
        problem: &LrProblem,
        choices: &mut Choices,
        (surface, action): (Surface, String),
    ) -> Option<()> {
        let outcome = self.attempt(&surface, self.checked.algorithm)?;
        let place = self.checked.grammar.productions[problem.clashes[0].second].place;
        let productions = &outcome.checked.grammar.productions;
        let is_fixed = |cell: &Resolved| cell.reductions.iter().any(|&id| productions[id].place == place);
        let reading = self.reading_taken(problem, &outcome.checked, &is_fixed);
        self.consider(choices, Candidate { surface, outcome, reading, action }, &problem.examples);
        Some(())
    }

    /// In `E Op E` the operators are behind a rule, where their levels cannot reach the alternative.
    fn with_operators_inlined(&mut self, problem: &LrProblem) -> Option<(Surface, String)> {
        let grammar = &self.checked.grammar;
        let operand = operand_rule(self.checked, self.checked.automaton.as_ref()?, problem.clashes[0])?;
        let (user, operator) =
            problem.clashes.iter().map(|clash| &grammar.productions[clash.second]).find_map(|production| {
                match production.rhs[..] {
                    [_, Symbol::Rule(operator), _] if production.level.is_none() => {
                        Some((production.lhs, inlinable(grammar, self.surface, operator)?))
                    }
                    _ => None,
                }
            })?;
        let inlined =
            transform::inline(self.surface, operator, Scope::Rule(grammar.rules[user].written_in)).ok()?.surface;
        let name = self.surface.rules[operator].name.written();
        let first = format!(
            "inline `{name}`, so that each operator brings its own level:{}",
            differences(self.surface, &inlined)?
        );
        let checked = self.run(&inlined, self.checked.algorithm)?.checked;
        let clashes =
            operator_clashes(&checked, |rule| checked.grammar.rules[rule].name == grammar.rules[operand].name);
        if clashes.is_empty() {
            return Some((inlined, first));
        }
        let (surface, text) = Plan::new(&checked, &clashes)?.apply(&inlined, &checked.grammar)?.finish();
        Some((surface, format!("{first}\nthen {text}")))
    }

    /// Levels that make `ll1` climb a left-recursive rule. `ll1_table` has to give way to it for that.
    pub(super) fn ll_precedence(&mut self, problem: &LlProblem, choices: &mut Choices) -> Option<()> {
        let (grammar, bottom_up) = (&self.checked.ll.as_ref()?.grammar, problem.bottom_up?);
        let names = problem.conflicts.iter().map(|conflict| &grammar.rules[conflict.rule].name).collect::<Vec<_>>();
        let clashes = operator_clashes(bottom_up, |rule| names.contains(&&bottom_up.grammar.rules[rule].name));
        if clashes.is_empty() || (self.checked.algorithm != Algorithm::Ll1 && !self.may_change_algorithm) {
            return None;
        }
        let (surface, mut action) = Plan::new(bottom_up, &clashes)?.apply(self.surface, &bottom_up.grammar)?.finish();
        let outcome = self.attempt(&surface, Algorithm::Ll1)?;
        action += &match self.checked.algorithm {
            Algorithm::Ll1 => "\n`ll1` then parses the rule by precedence climbing".to_owned(),
            _ => format!(
                "\nand use {}, which parses the rule by precedence climbing",
                words::selecting(surface.notation, Algorithm::Ll1)
            ),
        };
        self.consider(choices, Candidate { surface, outcome, reading: None, action }, &[None, None]);
        Some(())
    }
}
