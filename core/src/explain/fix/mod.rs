//! Fixes. Each is applied to a copy of the grammar, and offered only if its conflicts go and no new one comes.

mod levels;
mod losses;
mod precedence;
mod prefer;
mod rewrite;
mod signature;

use super::conflicts::Examples;
use super::search::{Case, Cause, Clash};
use super::{usable, words};
use crate::algorithm::Algorithm;
use crate::analysis::{Chain, production_text};
use crate::check::{Checked, Failure, check_within};
use crate::ids::{Place, TokenId};
use crate::ll::Conflict;
use crate::lr::{ItemId, Items, Kind, MAX_SPLIT_STEPS, TooLarge};
use crate::notation::{Notation, Surface};
use signature::{Signatures, Signer};

/// The trials of one grammar may build about this many transitions in all, and one costs at least the second figure.
const BUDGET: usize = 3_000_000;
const LEAST_COST: usize = 15_000;
/// For a construction that gave up, and so has no transitions to count.
const COST_OF_STATE: usize = 100;
/// However large the grammar is, the budget allows for this many trials of its size.
const LEAST_TRIALS: usize = 3;
/// A small edit can make the automaton exponentially larger. A fix that multiplies the cost by more than this is none.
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
}

pub(super) struct LlProblem<'a> {
    pub chains: &'a [&'a Chain],
    pub conflicts: &'a [&'a Conflict],
    /// Those of the example's readings.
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
    /// What is left of it.
    budget: usize,
    /// What other algorithms make of the unchanged grammar.
    under: Vec<(Algorithm, Option<Signatures>)>,
}

/// A fix that picks one reading.
struct Choice {
    fix: Fix,
    /// Whether every alternative stays usable, and no sentence is known to be lost.
    is_harmless: bool,
}

struct Outcome {
    checked: Checked,
    remaining: Signatures,
}

/// Of checking a grammar, in transitions.
fn cost(checked: &Checked) -> usize {
    let building = checked.automaton.as_ref().map_or(0, |it| it.builds * it.size() + it.split_steps);
    building.max(100 * checked.grammar.productions.len()).max(LEAST_COST)
}

impl<'a> Trials<'a> {
    pub fn new(surface: &'a Surface, checked: &'a Checked, may_change_algorithm: bool) -> Self {
        let signer = Signer::new(checked.ll.as_ref().map_or(&checked.grammar, |ll| &ll.grammar));
        let (existing, targets) = (signature::all(checked), Signatures::new());
        Trials {
            surface,
            checked,
            may_change_algorithm,
            signer,
            existing,
            targets,
            budget: BUDGET.max(LEAST_TRIALS * cost(checked)),
            under: Vec::new(),
        }
    }

    pub fn lr_fixes(&mut self, problem: &LrProblem) -> Vec<Fix> {
        self.targets = problem.clashes.iter().map(|&clash| self.signer.clash(clash)).collect();
        let fix = match problem.case.cause {
            Cause::Ambiguous => {
                let choice = self.choose_reading(problem);
                return self.or_better(choice);
            }
            Cause::Artefact => self.stronger_algorithm(),
            Cause::Lookahead(_) => {
                let fixes = [self.stronger_algorithm(), self.rewrite()].into_iter().flatten().collect::<Vec<_>>();
                return if fixes.is_empty() { self.backtrack().into_iter().collect::<Vec<_>>() } else { fixes };
            }
            Cause::Unknown => (self.stronger_algorithm().or_else(|| self.rewrite()).or_else(|| self.backtrack()))
                .or_else(|| {
                    let mut fix = self.choose_reading(problem)?.fix;
                    fix.help += "\nan input that needs the other reading is then rejected";
                    Some(fix)
                }),
        };
        fix.into_iter().collect::<Vec<_>>()
    }

    /// A choice that costs sentences or alternatives comes after a rewrite, or else with a way to keep them.
    fn or_better(&mut self, choice: Option<Choice>) -> Vec<Fix> {
        match choice {
            Some(Choice { fix, is_harmless: true }) => vec![fix],
            _ => match self.rewrite() {
                Some(rewrite) => vec![rewrite],
                None => choice.map(|choice| choice.fix).into_iter().chain(self.backtrack()).collect::<Vec<_>>(),
            },
        }
    }

    /// By precedence or `#[prefer]`, whichever suits the conflict.
    fn choose_reading(&mut self, problem: &LrProblem) -> Option<Choice> {
        let automaton = self.checked.automaton.as_ref()?;
        let is_operator = super::conflicts::operand_rule(self.checked, automaton, problem.clashes[0]).is_some();
        if is_operator || self.surface.notation == Notation::Yacc {
            self.lr_precedence(problem).or_else(|| self.lr_prefer(problem))
        } else {
            self.lr_prefer(problem).or_else(|| self.lr_precedence(problem))
        }
    }

    pub fn ll_fixes(&mut self, problem: &LlProblem) -> Vec<Fix> {
        self.targets = self.signer.top_down(problem.chains, problem.conflicts);
        if problem.is_ambiguous {
            let choice = self.ll_precedence(problem).or_else(|| self.ll_prefer(problem));
            return self.or_better(choice);
        }
        let fixes = [self.rewrite(), self.stronger_algorithm()].into_iter().flatten().collect::<Vec<_>>();
        if fixes.is_empty() { self.backtrack().into_iter().collect::<Vec<_>>() } else { fixes }
    }

    pub fn mends_lr(&self, fix: &Fix, clashes: &[Clash]) -> bool {
        clashes.iter().all(|&clash| !fix.remaining.contains(&self.signer.clash(clash)))
    }

    pub fn mends_ll(&self, fix: &Fix, chains: &[&Chain], conflicts: &[&Conflict]) -> bool {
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

    fn is_mended(&self, remaining: &Signatures) -> bool {
        remaining.is_disjoint(&self.targets) && remaining.is_subset(&self.existing)
    }

    fn attempt(&mut self, surface: &Surface, algorithm: Algorithm) -> Option<Outcome> {
        self.run(surface, algorithm).filter(|outcome| self.is_mended(&outcome.remaining))
    }

    /// Adds to `help` what the choice costs.
    fn choice(&self, surface: Surface, outcome: Outcome, reading: Option<usize>, mut help: String) -> Choice {
        let texts = |checked: &Checked| {
            let (grammar, unusable) = usable::unusable(checked);
            unusable.into_iter().map(|id| format!("`{}`", production_text(grammar, id))).collect::<Vec<_>>()
        };
        let (before, mut lost) = (texts(self.checked), texts(&outcome.checked));
        lost.retain(|text| !before.contains(text));
        let sentence = losses::rejected_sentence(self.checked, &outcome.checked);
        let is_harmless = lost.is_empty() && sentence.is_none();
        if !lost.is_empty() {
            help += &format!("\nbut {} can then never be matched", words::listed(lost, "and"));
        } else if let Some(tokens) = sentence {
            help += &format!(
                "\nbut some input is then rejected, such as: {}",
                Examples::new(&self.checked.grammar).spell(&tokens)
            );
        }
        let fix = Fix { help, surface, algorithm: outcome.checked.algorithm, reading, remaining: outcome.remaining };
        Choice { fix, is_harmless }
    }

    fn with_algorithm(&mut self, algorithm: Algorithm) -> Option<Fix> {
        if !self.may_change_algorithm {
            return None;
        }
        if self.under.iter().all(|(tried, _)| *tried != algorithm) {
            let remaining = self.run(self.surface, algorithm).map(|outcome| outcome.remaining);
            self.under.push((algorithm, remaining));
        }
        let remaining =
            self.under.iter().find(|(tried, _)| *tried == algorithm)?.1.as_ref().filter(|left| self.is_mended(left))?;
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

fn ordinal(reading: usize) -> &'static str {
    if reading == 0 { "first" } else { "second" }
}
