//! Keeps the best fix for each reading of a conflict's example, and says what that fix costs.

use super::losses::Change;
use super::{Fix, LrProblem, Outcome, Trials};
use crate::analysis::production_text;
use crate::check::Checked;
use crate::explain::example::Examples;
use crate::explain::loss::Sentence;
use crate::explain::{usable, words};
use crate::grammar::{Grammar, last_token};
use crate::ids::{Place, ProductionId, StateId};
use crate::lr::{Action, Automaton, ItemId, Resolved};
use crate::notation::Surface;

/// The fixes that pick a reading, each in the order in which they were found.
#[derive(Default)]
pub(super) struct Choices {
    /// Every alternative stays usable, and no text is known to be lost.
    pub lossless: Vec<Fix>,
    /// Each with whether it leaves an alternative unusable.
    lossy: Vec<(Fix, bool)>,
}

impl Choices {
    /// A fix that disables an alternative is only worth showing if all do.
    pub fn into_lists(self) -> (Vec<Fix>, Vec<Fix>) {
        let all_disable = self.lossless.is_empty() && self.lossy.iter().all(|&(_, disables)| disables);
        let lossy = self.lossy.into_iter().filter(|&(_, disables)| all_disable || !disables);
        (self.lossless, lossy.map(|(fix, _)| fix).collect())
    }

    fn has_lossless(&self, reading: usize) -> bool {
        self.lossless.iter().any(|fix| fix.reading.is_none_or(|taken| taken == reading))
    }
}

/// A changed grammar whose conflicts are gone.
pub(super) struct Candidate {
    pub surface: Surface,
    pub outcome: Outcome,
    pub reading: Option<usize>,
    /// What the user would do, as in "write `#[prefer] ID`".
    pub action: String,
}

impl Trials<'_> {
    /// Whether to go on looking for a fix that takes `reading`. Once any is lossless, the other conflicts come first.
    pub(super) fn wants(&self, choices: &Choices, reading: usize) -> bool {
        !choices.has_lossless(reading) && (choices.lossless.is_empty() || self.budget > self.reserve)
    }

    /// Keeps the candidate if it is the best so far for its reading. One that rejects its own example is dropped.
    pub(super) fn consider(&mut self, choices: &mut Choices, candidate: Candidate, examples: &[Option<Sentence>; 2]) {
        let Candidate { surface, outcome, reading, action } = candidate;
        let change = Change::new(self.checked, &outcome.checked);
        let loses_example = change.as_ref().zip(examples[reading.unwrap_or(0)].as_ref());
        if choices.has_lossless(reading.unwrap_or(0)) || loses_example.is_some_and(|(change, it)| change.loses(it)) {
            return;
        }
        let unusable = |checked: &Checked| {
            let (grammar, unusable) = usable::unusable(checked);
            unusable.into_iter().map(|id| format!("`{}`", production_text(grammar, id))).collect::<Vec<_>>()
        };
        let (unusable_before, mut unusable) = (unusable(self.checked), unusable(&outcome.checked));
        unusable.retain(|text| !unusable_before.contains(text));
        let (mut costs, disables) = (Vec::new(), !unusable.is_empty());
        if disables {
            costs.push(format!("{} can then never be matched", words::listed(unusable, "and")));
        }
        if let Some(tokens) = change.and_then(|change| change.shortest_loss(&mut self.loss_steps)) {
            let text = Examples::new(&self.checked.grammar).spell(&tokens);
            costs.push(format!("some input is then rejected, such as: {text}"));
        }

        let (help, algorithm) = (advice(reading, &action), outcome.checked.algorithm);
        let mut fix = Fix { help, surface, algorithm, reading, remaining: outcome.remaining };
        if costs.is_empty() {
            choices.lossy.retain(|(other, _)| other.reading.is_some() && other.reading != reading);
            choices.lossless.push(fix);
        } else if choices
            .lossy
            .iter()
            .all(|(other, other_disables)| other.reading != reading || *other_disables && !disables)
        {
            fix.help += &format!("\nbut {}", costs.join(",\nand "));
            choices.lossy.push((fix, disables));
        }
    }

    /// The reading that is left in the cell of `fixed` that is most like the example's, among those that `is_fixed`.
    pub(super) fn reading_taken(
        &self,
        problem: &LrProblem,
        fixed: &Checked,
        is_fixed: &dyn Fn(&Resolved) -> bool,
    ) -> Option<usize> {
        let (old, new, clash) = (&self.checked.grammar, &fixed.grammar, problem.clashes[0]);
        let (old_automaton, automaton) = (self.checked.automaton.as_ref()?, fixed.automaton.as_ref()?);
        let own_kernel = kernel(old, old_automaton, clash.state);
        // An alternative may have been multiplied out; then the example's own operator tells which part is meant.
        let likeness = |ours: ProductionId, theirs: ProductionId| {
            let (ours, theirs) = (&old.productions[ours], &new.productions[theirs]);
            let name = last_token(&theirs.rhs).map(|token| &new.tokens[token].name);
            let recency = problem.before.iter().rposition(|&token| Some(&old.tokens[token].name) == name);
            (ours.place == theirs.place).then(|| (new.names(&theirs.rhs) == old.names(&ours.rhs), recency))
        };
        let cells = automaton.resolved.iter();
        let cells = cells.filter(|cell| new.tokens[cell.token].name == old.tokens[clash.token].name && is_fixed(cell));
        // One change can favour the shift in one state and the reduction in another.
        let cell = cells.max_by_key(|cell| {
            let closest = cell.reductions.iter().map(|&id| likeness(clash.second, id)).max();
            (kernel(new, automaton, cell.state) == own_kernel, closest)
        })?;
        let fit = |side: Option<ProductionId>, actions: &[Action]| {
            let fits = actions.iter().map(|&action| match (side, action) {
                (None, Action::Shift(_) | Action::Accept) => Some(true),
                (Some(ours), Action::Reduce(theirs)) => likeness(ours, theirs).map(|(is_equal, _)| is_equal),
                _ => None,
            });
            fits.max().flatten()
        };
        let sides = [clash.first, Some(clash.second)];
        let mut fits = sides.map(|side| fit(side, &automaton.cell(cell.state, cell.token)));
        // A form that is no longer multiplied out stands for the reading that has no action of its own here.
        if fits == [None, None]
            && matches!(cell.action, Action::Reduce(id) if new.rules[new.productions[id].lhs].is_helper())
        {
            let candidates = automaton.candidates(cell).collect::<Vec<_>>();
            fits = sides.map(|side| fit(side, &candidates).is_none().then_some(true));
        }
        (fits[0] != fits[1] && cell.action != Action::Error).then(|| usize::from(fits[1] > fits[0]))
    }
}

/// The items of a state, in terms that hold across copies of the grammar.
fn kernel(grammar: &Grammar, automaton: &Automaton, state: StateId) -> Vec<(Option<Place>, usize)> {
    let items = &automaton.items;
    let item = |&item: &ItemId| (items.production(item).map(|id| grammar.productions[id].place), items.dot(item));
    automaton.states[state].kernel.iter().map(item).collect::<Vec<_>>()
}

/// `action`, after the reading that it takes.
pub(super) fn advice(reading: Option<usize>, action: &str) -> String {
    match reading {
        Some(0) => format!("to take the first reading, {action}"),
        Some(_) => format!("to take the second reading, {action}"),
        None => action.to_owned(),
    }
}
