//! Marks an alternative, an optional or a repetition as preferred.

use super::{Choice, LlProblem, LrProblem, Outcome, Trials, in_rule, ordinal};
use crate::explain::words;
use crate::grammar::Grammar;
use crate::ids::{Place, ProductionId, StateId};
use crate::lr::{Action, Automaton, ItemId, Items, Resolved};
use crate::notation::{Notation, Surface, Term, TermKind, print};

/// How far out from a conflict a mark is tried.
const MAX_CANDIDATES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Alternative(Place),
    /// The innermost optional or repetition around the symbol here.
    Form(Place),
    /// The same, and every form that is written alike.
    EqualForms(Place),
}

fn holds(term: &Term, place: Place) -> bool {
    term.place == place || term.children().into_iter().any(|child| holds(child, place))
}

/// A marked copy, the place that the mark got, and what the user would write.
fn marked(surface: &Surface, target: Target) -> Option<(Surface, Place, String)> {
    let (mut copy, notation) = (surface.clone(), surface.notation);
    let mut written = None;
    let mark = match target {
        Target::Alternative(place) => {
            copy.each_alternative(&mut |alternative| {
                if alternative.place == place && alternative.prefer.is_none() {
                    alternative.prefer = Some(place);
                    written = Some(format!("`{}`", print::alternative_shape(alternative, notation)));
                }
            });
            written = written.map(|text| text + &in_rule(surface, place));
            place
        }
        // The other notations cannot mark a form.
        Target::Form(_) | Target::EqualForms(_) if notation != Notation::Rust => return None,
        Target::Form(place) | Target::EqualForms(place) => {
            let mut form = None;
            copy.each_term(&mut |term| {
                if matches!(term.kind, TermKind::Optional { .. } | TermKind::Repeat { .. }) && holds(term, place) {
                    form = Some((term.place, print::term_shape(term, notation)));
                }
            });
            let (place, shape) = form?;
            let mut count = 0;
            copy.each_term(&mut |term| {
                let is_meant = term.place == place
                    || (matches!(target, Target::EqualForms(_)) && print::term_shape(term, notation) == shape);
                if let TermKind::Optional { prefer: prefer @ None, .. } | TermKind::Repeat { prefer: prefer @ None, .. } =
                    &mut term.kind
                    && is_meant
                {
                    *prefer = Some(place);
                    count += 1;
                }
            });
            let mut is_leading = false;
            copy.each_alternative(&mut |alternative| {
                is_leading |= alternative.terms.first().is_some_and(|term| term.place == place)
            });
            let text = if is_leading { format!("`(#[prefer] {shape})`") } else { format!("`#[prefer] {shape}`") };
            written = match (target, count) {
                (Target::Form(_), 1..) => Some(text),
                (_, 2) => Some(format!("{text} in both places")),
                (_, 3..) => Some(format!("{text} in all {count} places")),
                _ => None,
            };
            place
        }
    };
    Some((copy, mark, written?))
}

/// Where a mark might favour the reading with this spine: forms first, and inner places before outer ones.
fn targets(grammar: &Grammar, items: &Items, spine: &[ItemId]) -> Vec<Target> {
    let (mut forms, mut alternatives) = (Vec::new(), Vec::new());
    for &item in spine.iter().take(MAX_CANDIDATES) {
        let Some(production) = items.production(item).map(|id| &grammar.productions[id]) else { break };
        forms.extend(production.rhs_places.get(items.dot(item)).copied());
        alternatives.push(Target::Alternative(production.place));
        if items.dot(item) > 0 && !grammar.rules[production.lhs].is_helper() {
            break;
        }
    }
    // A helper's own places are those of the first form that it stands for, so the outer ones are surer.
    let forms = forms
        .iter()
        .rev()
        .map(|&place| Target::Form(place))
        .chain(forms.iter().map(|&place| Target::EqualForms(place)));
    words::distinct(forms.chain(alternatives))
}

/// The items of a state, in terms that hold across copies of the grammar.
fn kernel(grammar: &Grammar, automaton: &Automaton, state: StateId) -> Vec<(Option<Place>, usize)> {
    let items = &automaton.items;
    let item = |&item: &ItemId| (items.production(item).map(|id| grammar.productions[id].place), items.dot(item));
    automaton.states[state].kernel.iter().map(item).collect::<Vec<_>>()
}

impl Trials<'_> {
    pub(super) fn lr_prefer(&mut self, problem: &LrProblem) -> Option<Choice> {
        let (grammar, automaton) = (&self.checked.grammar, self.checked.automaton.as_ref()?);
        let readings = problem.case.readings.iter().flatten();
        let candidates =
            readings.flat_map(|reading| targets(grammar, &automaton.items, &reading.spine)).collect::<Vec<_>>();
        let clash = problem.clashes[0];
        let own_kernel = kernel(grammar, automaton, clash.state);
        self.first_preference(candidates, &|outcome, mark| {
            let (fixed, automaton) = (&outcome.checked.grammar, outcome.checked.automaton.as_ref()?);
            let is_same = |ours: ProductionId, theirs: ProductionId| {
                grammar.productions[ours].place == fixed.productions[theirs].place
            };
            let cells = automaton.resolved.iter().filter(|cell| {
                cell.token == clash.token && cell.by_prefer.iter().any(|&id| fixed.productions[id].prefer == Some(mark))
            });
            // One mark can favour the shift in one state and the reduction in another.
            let likeness = |cell: &&Resolved| {
                let has_reduction = cell.reductions.iter().any(|&id| is_same(clash.second, id));
                (kernel(fixed, automaton, cell.state) == own_kernel, has_reduction)
            };
            match (cells.max_by_key(likeness)?.action, clash.first) {
                (Action::Shift(_) | Action::Accept, None) => Some(0),
                (Action::Reduce(won), Some(first)) if is_same(first, won) && !is_same(clash.second, won) => Some(0),
                (Action::Reduce(won), _)
                    if is_same(clash.second, won) && clash.first.is_none_or(|first| !is_same(first, won)) =>
                {
                    Some(1)
                }
                _ => None,
            }
        })
    }

    pub(super) fn ll_prefer(&mut self, problem: &LlProblem) -> Option<Choice> {
        let (grammar, (items, spines)) = (&self.checked.ll.as_ref()?.grammar, problem.spines.as_ref()?);
        let candidates =
            spines.iter().flat_map(|spine| targets(grammar, items, &spine[..spine.len().min(2)])).collect::<Vec<_>>();
        let token = problem.conflicts.first()?.token;
        self.first_preference(candidates, &|outcome, mark| {
            let fixed = outcome.checked.ll.as_ref()?;
            let winners = fixed
                .table
                .resolved
                .iter()
                .filter(|cell| cell.conflict.token == token)
                .filter_map(|cell| cell.by_prefer);
            let winner = winners.map(|id| &fixed.grammar.productions[id]).find(|winner| winner.prefer == Some(mark))?;
            spines
                .iter()
                .position(|spine| grammar.names(items.rhs(grammar, spine[0])) == fixed.grammar.names(&winner.rhs))
        })
    }

    /// The first mark that works and is harmless, or else the first that works.
    fn first_preference(
        &mut self,
        targets: Vec<Target>,
        reading: &dyn Fn(&Outcome, Place) -> Option<usize>,
    ) -> Option<Choice> {
        if self.surface.notation == Notation::Yacc {
            return None;
        }
        let (mut fallback, mut tried) = (None, Vec::new());
        for (surface, mark, written) in targets.into_iter().filter_map(|target| marked(self.surface, target)) {
            if tried.contains(&(mark, written.clone())) {
                continue;
            }
            tried.push((mark, written.clone()));
            let Some(outcome) = self.attempt(&surface, self.checked.algorithm) else { continue };
            let Some(reading) = reading(&outcome, mark) else { continue };
            let help = format!("to take the {} reading, write {written}", ordinal(reading));
            match self.choice(surface, outcome, Some(reading), help) {
                choice if choice.is_harmless => return Some(choice),
                harmful => fallback = fallback.or(Some(harmful)),
            }
        }
        fallback
    }
}
