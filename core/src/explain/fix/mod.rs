//! Fixes. Each is applied to a copy of the grammar, and offered only if its conflicts go and no new one comes.

mod glr;
mod levels;
mod lines;
mod losses;
mod precedence;
mod prefer;
mod readings;
mod rewrite;
mod signature;

pub(super) use lines::Lines;

use super::loss::Sentence;
use super::search::{Case, Cause, Clash};
use super::words;
use crate::algorithm::Algorithm;
use crate::analysis::Chain;
use crate::check::{Checked, Failure, check_within};
use crate::ids::{Place, TokenId};
use crate::ll::Conflict;
use crate::lr::{ItemId, Items, Kind, MAX_SPLIT_STEPS, TooLarge};
use crate::notation::Surface;
use readings::Choices;
use signature::{Signatures, Signer};

/// The trials of one grammar may build about this many transitions in all, and one costs at least `LEAST_COST`.
const BUDGET: usize = 3_000_000;
const LEAST_COST: usize = 15_000;
/// For a construction that gave up, and so has no transitions to count.
const COST_OF_STATE: usize = 100;
/// However large the grammar is, the budget allows for this many trials of its size.
const LEAST_TRIALS: usize = 3;
/// A small edit can make the automaton exponentially larger. A fix may multiply the cost by at most this.
const MAX_GROWTH: usize = 4;

#[derive(Clone, Debug)]
pub struct Fix {
    pub help: String,
    /// The grammar and the algorithm that were tried.
    pub surface: Surface,
    pub algorithm: Algorithm,
    /// The index of the example's reading that it keeps, if it keeps just one.
    pub reading: Option<usize>,
    remaining: Signatures,
}

pub(super) struct LrProblem<'a> {
    /// The case is that of the first.
    pub clashes: &'a [Clash],
    pub case: &'a Case,
    /// The tokens of the example, up to the conflict.
    pub before: Vec<TokenId>,
    /// A whole sentence with each reading.
    pub examples: [Option<Sentence>; 2],
    /// The clashes again, in groups that may each need a mark of their own. The case is that of the first.
    pub parts: Vec<Part>,
}

pub(super) struct Part {
    pub clashes: Vec<Clash>,
    /// The spines of the two readings; empty for one that is not known.
    pub spines: [Vec<ItemId>; 2],
}

pub(super) struct LlProblem<'a> {
    pub chains: &'a [&'a Chain],
    pub conflicts: &'a [&'a Conflict],
    /// The spines of the example's readings, with the items that they are of.
    pub spines: Option<(&'a Items, Vec<Vec<ItemId>>)>,
    pub is_ambiguous: bool,
    /// The same grammar under `auto`, if it has conflicts there too.
    pub bottom_up: Option<&'a Checked>,
}

pub(super) struct Trials<'a> {
    surface: &'a Surface,
    checked: &'a Checked,
    may_change_algorithm: bool,
    signer: Signer,
    existing: Signatures,
    /// The conflicts that the current fix is for.
    targets: Signatures,
    /// What is left of [`BUDGET`].
    budget: usize,
    /// The part of the budget that is kept for conflicts with no lossless fix yet.
    reserve: usize,
    /// What is left for finding the input that fixes lose.
    loss_steps: usize,
    /// What other algorithms make of the unchanged grammar.
    under: Vec<(Algorithm, Option<Signatures>)>,
}

struct Outcome {
    checked: Checked,
    remaining: Signatures,
}

/// The cost of checking a grammar, in transitions.
fn cost(checked: &Checked) -> usize {
    let building = checked.automaton.as_ref().map_or(0, |it| it.builds * it.size() + it.split_steps);
    building.max(100 * checked.grammar.productions.len()).max(LEAST_COST)
}

impl<'a> Trials<'a> {
    /// Sets a budget that suits the size of the grammar.
    pub fn new(surface: &'a Surface, checked: &'a Checked, may_change_algorithm: bool) -> Self {
        let signer = Signer::new(checked.ll.as_ref().map_or(&checked.grammar, |ll| &ll.grammar));
        let (existing, targets) = (signature::all(checked), Signatures::new());
        let budget = BUDGET.max(LEAST_TRIALS * cost(checked));
        Trials {
            surface,
            checked,
            may_change_algorithm,
            signer,
            existing,
            targets,
            budget,
            reserve: budget / 2,
            loss_steps: losses::STEPS,
            under: Vec::new(),
        }
    }

    /// The fixes that remove these conflicts of an LR automaton, best first.
    pub fn lr_fixes(&mut self, problem: &LrProblem) -> Vec<Fix> {
        self.targets = problem.clashes.iter().map(|&clash| self.signer.clash(clash)).collect();
        let mut fixes = Vec::new();
        match problem.case.cause {
            Cause::Ambiguous => {
                let choices = self.choose_readings(problem);
                let weights = self.weights(problem, &choices);
                return self.by_merit(choices, weights);
            }
            Cause::Artefact => return self.stronger_algorithm().into_iter().collect::<Vec<_>>(),
            Cause::Lookahead(_) => fixes.extend([self.stronger_algorithm(), self.rewrite()].into_iter().flatten()),
            Cause::Unknown => fixes.extend(self.stronger_algorithm().or_else(|| self.rewrite())),
        }
        fixes.extend(self.general_algorithms(&fixes));
        if fixes.is_empty() && problem.case.cause == Cause::Unknown {
            let (lossless, lossy) = self.choose_readings(problem).into_lists();
            // With no ambiguity in sight, the other reading most likely has texts of its own.
            let warned =
                |fix: Fix| Fix { help: fix.help + "\nbut input that needs the other reading is then rejected", ..fix };
            fixes.extend(lossless.into_iter().map(warned).chain(lossy));
        }
        fixes
    }

    /// `glr`, unless a cheaper algorithm is among the `fixes`; and then `backtrack`, if there are none.
    fn general_algorithms(&mut self, fixes: &[Fix]) -> Vec<Fix> {
        let glr = fixes.iter().all(|fix| fix.algorithm == self.checked.algorithm).then(|| self.glr()).flatten();
        glr.into_iter().chain(fixes.is_empty().then(|| self.backtrack()).flatten()).collect()
    }

    /// All the fixes, with those that lose no input first.
    fn by_merit(&mut self, choices: Choices, weights: Vec<Fix>) -> Vec<Fix> {
        let (mut fixes, lossy) = choices.into_lists();
        if fixes.is_empty() {
            fixes.extend(self.rewrite());
        }
        let last_resort = fixes.is_empty().then(|| self.backtrack()).flatten();
        fixes.extend(weights.into_iter().chain(lossy).chain(last_resort));
        fixes
    }

    /// By precedence and by `#[prefer]`; first by whichever suits the conflict.
    fn choose_readings(&mut self, problem: &LrProblem) -> Choices {
        let mut choices = Choices::default();
        let automaton = self.checked.automaton.as_ref();
        let operand = automaton.and_then(|it| super::causes::operand_rule(self.checked, it, problem.clashes[0]));
        if operand.is_some() {
            self.lr_precedence(problem, &mut choices);
            self.lr_prefer(problem, &mut choices);
        } else {
            self.lr_prefer(problem, &mut choices);
            self.lr_precedence(problem, &mut choices);
        }
        choices
    }

    /// The fixes that remove these conflicts of an LL(1) table, best first.
    pub fn ll_fixes(&mut self, problem: &LlProblem) -> Vec<Fix> {
        self.targets = self.signer.top_down(problem.chains, problem.conflicts);
        if problem.is_ambiguous {
            let mut choices = Choices::default();
            self.ll_precedence(problem, &mut choices);
            self.ll_prefer(problem, &mut choices);
            return self.by_merit(choices, Vec::new());
        }
        let mut fixes = [self.rewrite(), self.stronger_algorithm()].into_iter().flatten().collect::<Vec<_>>();
        fixes.extend(self.general_algorithms(&fixes));
        fixes
    }

    /// Whether `fix` also removes all of `clashes`.
    pub fn removes_lr(&self, fix: &Fix, clashes: &[Clash]) -> bool {
        clashes.iter().all(|&clash| !fix.remaining.contains(&self.signer.clash(clash)))
    }

    /// Whether `fix` also removes this left recursion and these conflicts.
    pub fn removes_ll(&self, fix: &Fix, chains: &[&Chain], conflicts: &[&Conflict]) -> bool {
        fix.remaining.is_disjoint(&self.signer.top_down(chains, conflicts))
    }

    /// `None` if the budget is spent, if the tables grow too much, or if the grammar has a fault other than conflicts.
    fn run(&mut self, surface: &Surface, algorithm: Algorithm) -> Option<Outcome> {
        let expected = cost(self.checked);
        self.budget = self.budget.checked_sub(expected)?;
        let max_split_steps = MAX_SPLIT_STEPS.min(MAX_GROWTH * expected);
        let checked = match check_within(surface, algorithm, max_split_steps) {
            Ok(checked) => checked,
            Err(Failure::Conflicts(checked)) => *checked,
            Err(Failure::TooLarge(TooLarge { states })) => {
                self.budget = self.budget.saturating_sub(max_split_steps + COST_OF_STATE * states);
                return None;
            }
            Err(_) => return None,
        };
        self.budget = self.budget.saturating_sub(cost(&checked).saturating_sub(expected));
        if checked.automaton.as_ref().is_some_and(|automaton| automaton.split_steps > max_split_steps) {
            return None;
        }
        Some(Outcome { remaining: signature::all(&checked), checked })
    }

    fn is_fixed(&self, remaining: &Signatures) -> bool {
        remaining.is_disjoint(&self.targets) && remaining.is_subset(&self.existing)
    }

    fn attempt(&mut self, surface: &Surface, algorithm: Algorithm) -> Option<Outcome> {
        self.run(surface, algorithm).filter(|outcome| self.is_fixed(&outcome.remaining))
    }

    fn with_algorithm(&mut self, algorithm: Algorithm) -> Option<Fix> {
        if !self.may_change_algorithm {
            return None;
        }
        if self.under.iter().all(|(tried, _)| *tried != algorithm) {
            let remaining = match algorithm {
                Algorithm::Glr => self.refused_by_glr(self.surface, true),
                _ => self.run(self.surface, algorithm).map(|outcome| outcome.remaining),
            };
            self.under.push((algorithm, remaining));
        }
        let remaining =
            self.under.iter().find(|(tried, _)| *tried == algorithm)?.1.as_ref().filter(|left| self.is_fixed(left))?;
        let help = format!("use {}", words::selecting(self.surface.notation, algorithm));
        Some(Fix { help, surface: self.surface.clone(), algorithm, reading: None, remaining: remaining.clone() })
    }

    /// The weakest that accepts the grammar, or failing that the weakest without these conflicts.
    fn stronger_algorithm(&mut self) -> Option<Fix> {
        let ladder = [Algorithm::Lr0, Algorithm::Slr1, Algorithm::Lalr1, Algorithm::MinimalLr1];
        let stronger = match Kind::of(self.checked.algorithm) {
            None => &ladder[..],
            Some(Kind::Lr0) => &ladder[1..],
            Some(Kind::Slr1) => &ladder[2..],
            Some(Kind::Lalr1 | Kind::Lr1) => &ladder[3..],
            Some(Kind::MinimalLr1) => return None,
        };
        let mut best: Option<Fix> = None;
        for &algorithm in stronger {
            let Some(fix) = self.with_algorithm(algorithm) else { continue };
            if fix.remaining.is_empty() {
                let mut help = fix.help + ", the weakest LR algorithm that accepts this grammar";
                if algorithm == Algorithm::MinimalLr1 || self.with_algorithm(Algorithm::Auto).is_some() {
                    help += "; the default, `auto`, does too";
                }
                return Some(Fix { help, ..fix });
            }
            best = best.or(Some(Fix { help: fix.help + ", the weakest LR algorithm without this conflict", ..fix }));
        }
        best
    }

    fn backtrack(&mut self) -> Option<Fix> {
        let fix = self.with_algorithm(Algorithm::Backtrack)?;
        let help =
            fix.help + ", which is slower but tries each reading, and takes the first that fits in written order";
        Some(Fix { help, ..fix })
    }
}

/// Sets lines of grammar off from the sentence that they belong to.
fn indented(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().flat_map(|text| text.lines().map(|line| format!("\n    {line}")).collect::<Vec<_>>()).collect()
}

/// Says which rule has the alternative at `place`, as its symbols alone may be in several.
fn in_rule(surface: &Surface, place: Place) -> String {
    let rule = surface.rules.iter().find(|rule| rule.all_alternatives().any(|alternative| alternative.place == place));
    rule.map_or(String::new(), |rule| format!(" in `{}`", rule.name.written()))
}
