//! Settles conflicts between operators with the precedence lines that `levels` proposes.

use super::levels::Plan;
use super::rewrite::{differences, inlinable};
use super::{Choice, LlProblem, LrProblem, Outcome, Trials, ordinal};
use crate::algorithm::Algorithm;
use crate::check::Checked;
use crate::explain::conflicts::{clashes, operand_rule};
use crate::explain::search::Clash;
use crate::explain::words;
use crate::grammar::{Symbol, last_token};
use crate::ids::RuleId;
use crate::lr::Verdict;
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
    pub(super) fn lr_precedence(&mut self, problem: &LrProblem) -> Option<Choice> {
        if problem.clashes[0].first.is_some() {
            return None;
        }
        let (surface, text) = self
            .with_operators_inlined(problem)
            .or_else(|| Plan::new(self.checked, problem.clashes)?.apply(self.surface, &self.checked.grammar))?;
        let outcome = self.attempt(&surface, self.checked.algorithm)?;
        let reading = self.reading_taken(problem, &outcome);
        let help = match reading {
            Some(reading) => format!("to take the {} reading, {text}", ordinal(reading)),
            None => text,
        };
        Some(self.choice(surface, outcome, reading, help))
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
        let (surface, text) = Plan::new(&checked, &clashes)?.apply(&inlined, &checked.grammar)?;
        Some((surface, format!("{first}\nthen {text}")))
    }

    fn reading_taken(&self, problem: &LrProblem, outcome: &Outcome) -> Option<usize> {
        let (old, new, clash) = (&self.checked.grammar, &outcome.checked.grammar, problem.clashes[0]);
        let token = new.tokens.ids().find(|&id| new.tokens[id].name == old.tokens[clash.token].name)?;
        let reduced = &old.productions[clash.second];
        // The alternative may have been multiplied out; then the example's own operator tells which part is meant.
        let recency = |id| {
            let name = &new.tokens[last_token(&new.productions[id].rhs)?].name;
            problem.before.iter().rposition(|&token| old.tokens[token].name == *name)
        };
        let parts = new.productions.ids().filter(|&id| new.productions[id].place == reduced.place);
        let part =
            parts.max_by_key(|&id| (new.names(&new.productions[id].rhs) == old.names(&reduced.rhs), recency(id)))?;
        match Verdict::of(new, part, token)? {
            Verdict::Shift => Some(0),
            Verdict::Reduce => Some(1),
            Verdict::Neither => None,
        }
    }

    /// Levels that make `ll1` climb a left-recursive rule. `ll1_table` has to give way to it for that.
    pub(super) fn ll_precedence(&mut self, problem: &LlProblem) -> Option<Choice> {
        let (grammar, bottom_up) = (&self.checked.ll.as_ref()?.grammar, problem.bottom_up?);
        let names = problem.conflicts.iter().map(|conflict| &grammar.rules[conflict.rule].name).collect::<Vec<_>>();
        let clashes = operator_clashes(bottom_up, |rule| names.contains(&&bottom_up.grammar.rules[rule].name));
        if clashes.is_empty() || (self.checked.algorithm != Algorithm::Ll1 && !self.may_change_algorithm) {
            return None;
        }
        let (surface, mut help) = Plan::new(bottom_up, &clashes)?.apply(self.surface, &bottom_up.grammar)?;
        let outcome = self.attempt(&surface, Algorithm::Ll1)?;
        help += &match self.checked.algorithm {
            Algorithm::Ll1 => "\n`ll1` then parses the rule by precedence climbing".to_owned(),
            _ => format!(
                "\nand use {}, which parses the rule by precedence climbing",
                words::selecting(surface.notation, Algorithm::Ll1)
            ),
        };
        Some(self.choice(surface, outcome, None, help))
    }
}
