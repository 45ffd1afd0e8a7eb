//! Marks an alternative, an optional or a repetition as preferred.

use super::lines::reference;
use super::readings::{Candidate, Choices};
use super::{LlProblem, LrProblem, Outcome, Signatures, Trials, in_rule, indented};
use crate::check::Checked;
use crate::explain::loss::Sentence;
use crate::explain::words;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{Place, TokenId};
use crate::lr::{ItemId, Items, Resolved};
use crate::notation::{Alternative, Notation, Surface, Term, TermKind, print};

/// How far out from a conflict a mark is tried.
const MAX_CANDIDATES: usize = 4;

#[derive(Clone, Copy, PartialEq)]
enum Target {
    Alternative(Place),
    /// The same, with the level of this token: an operator of several words has that of its last, which is seldom meant.
    Operator(Place, TokenId),
    /// The innermost optional or repetition around the symbol at the first place. Equal forms share their places, so
    /// if the alternative at the second place has one that is written alike, that is meant.
    Form(Place, Place),
    /// Every form that is written like the one around the symbol here.
    EqualForms(Place),
}

fn holds(term: &Term, place: Place) -> bool {
    term.place == place || term.children().into_iter().any(|child| holds(child, place))
}

/// The innermost optional or repetition that holds `place`.
fn form_around<'a>(mut terms: impl Iterator<Item = &'a Term>, place: Place) -> Option<&'a Term> {
    let term = terms.find(|term| holds(term, place))?;
    let is_form = matches!(term.kind, TermKind::Optional { .. } | TermKind::Repeat { .. });
    form_around(term.children().into_iter(), place).or(is_form.then_some(term))
}

/// Marks a `copy` of the `original`. Gives the place that the mark got, and what the user would write.
/// `None` if it changes nothing.
fn mark(copy: &mut Surface, original: &Surface, grammar: &Grammar, target: Target) -> Option<(Place, String)> {
    let notation = copy.notation;
    let mut written = None;
    let mark = match target {
        Target::Alternative(place) | Target::Operator(place, _) => {
            let prec =
                if let Target::Operator(_, token) = target { Some(reference(copy, grammar, token)?) } else { None };
            copy.each_alternative(&mut |alternative| {
                if alternative.place == place && alternative.prefer.is_none() {
                    alternative.prefer = Some(place);
                    alternative.prec = prec.clone().or(alternative.prec.take());
                    written = Some(format!("`{}`", print::alternative_shape(alternative, notation)));
                }
            });
            written = written.map(|text| text + &in_rule(copy, place));
            place
        }
        // The other notations cannot mark a form.
        Target::Form(..) | Target::EqualForms(_) if notation != Notation::Rust => return None,
        Target::Form(place, _) | Target::EqualForms(place) => {
            let (user, form) =
                alternatives(original).find_map(|it| Some((it, form_around(it.terms.iter(), place)?)))?;
            let shape = print::term_shape(form, notation);
            let own =
                alternatives(original).find(|it| target == Target::Form(place, it.place) && it.place != user.place);
            let twin =
                own.and_then(|own| Some((own, own.terms.iter().rfind(|it| print::term_shape(it, notation) == shape)?)));
            let (user, place) = twin.map_or((user, form.place), |(user, form)| (user, form.place));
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
                (Target::Form(..), 1..) => Some(text + &in_rule(original, user.place)),
                (_, 2) => Some(format!("{text} in both places")),
                (_, 3..) => Some(format!("{text} in all {count} places")),
                _ => None,
            };
            place
        }
    };
    Some((mark, written?))
}

fn alternatives(surface: &Surface) -> impl Iterator<Item = &Alternative> {
    surface.rules.iter().flat_map(|rule| rule.all_alternatives())
}

/// Where a mark might favour the reading with this spine: forms first, and inner places before outer ones.
fn targets(grammar: &Grammar, items: &Items, spine: &[ItemId]) -> Vec<Target> {
    let (mut forms, mut alternatives) = (Vec::new(), Vec::new());
    for &item in spine.iter().take(MAX_CANDIDATES) {
        let Some(production) = items.production(item).map(|id| &grammar.productions[id]) else { break };
        forms.extend(production.rhs_places.get(items.dot(item)).map(|&symbol| (symbol, production.place)));
        if let ([Symbol::Rule(_), Symbol::Token(token), ..], None) = (&production.rhs[..], production.prec)
            && grammar.tokens[*token].level.is_some_and(|level| production.level != Some(level))
        {
            alternatives.push(Target::Operator(production.place, *token));
        }
        alternatives.push(Target::Alternative(production.place));
        if items.dot(item) > 0 && !grammar.rules[production.lhs].is_helper() {
            break;
        }
    }
    // A helper's own places are those of the first form that it stands for, so the outer ones are surer.
    let forms = forms
        .iter()
        .rev()
        .map(|&(symbol, user)| Target::Form(symbol, user))
        .chain(forms.iter().map(|&(symbol, _)| Target::EqualForms(symbol)));
    words::distinct(forms.chain(alternatives))
}

/// Conflicts that one mark should settle, and the places to try for it.
struct Need {
    signatures: Signatures,
    targets: Vec<Target>,
}

/// Whether a mark settles anything, and its `#[prec]` too. Otherwise the fix would draw a warning.
fn has_effect(checked: &Checked, target: Target, mark: Place) -> bool {
    if let Some(ll) = &checked.ll {
        let mut winners = ll.table.resolved.iter().filter_map(|cell| cell.by_prefer);
        return !matches!(target, Target::Operator(..))
            && winners.any(|id| ll.grammar.productions[id].prefer == Some(mark));
    }
    let (productions, cells) = (&checked.grammar.productions, || checked.automaton.iter().flat_map(|it| &it.resolved));
    // Equal forms share a helper, which has the mark of the first.
    let is_shared = productions.iter().all(|production| production.prefer != Some(mark));
    (is_shared || cells().flat_map(|cell| &cell.by_prefer).any(|&id| productions[id].prefer == Some(mark)))
        && (!matches!(target, Target::Operator(..))
            || cells().flat_map(|cell| &cell.by_precedence).any(|&id| productions[id].place == mark))
}

impl Trials<'_> {
    /// Adds to `choices` the marks that make an LR parser take each reading.
    pub(super) fn lr_prefer(&mut self, problem: &LrProblem, choices: &mut Choices) -> Option<()> {
        let (grammar, automaton) = (&self.checked.grammar, self.checked.automaton.as_ref()?);
        let reading = |trials: &Trials, outcome: &Outcome, mark: Place| {
            let productions = &outcome.checked.grammar.productions;
            let is_fixed = |cell: &Resolved| cell.by_prefer.iter().any(|&id| productions[id].prefer == Some(mark));
            trials.reading_taken(problem, &outcome.checked, &is_fixed)
        };
        for side in 0..2 {
            let needs = problem.parts.iter().map(|part| Need {
                signatures: part.clashes.iter().map(|&clash| self.signer.clash(clash)).collect(),
                targets: targets(grammar, &automaton.items, &part.spines[side]),
            });
            self.try_marks(choices, side, needs.collect(), &problem.examples, &reading);
        }
        Some(())
    }

    /// The same for an LL(1) parser.
    pub(super) fn ll_prefer(&mut self, problem: &LlProblem, choices: &mut Choices) -> Option<()> {
        let (grammar, (items, spines)) = (&self.checked.ll.as_ref()?.grammar, problem.spines.as_ref()?);
        let token = problem.conflicts.first()?.token;
        let reading = |_: &Trials, outcome: &Outcome, mark: Place| {
            let fixed = outcome.checked.ll.as_ref()?;
            let cells = fixed.table.resolved.iter().filter(|cell| cell.conflict.token == token);
            let mut winners = cells.filter_map(|cell| Some(&fixed.grammar.productions[cell.by_prefer?]));
            let winner = fixed.grammar.names(&winners.find(|winner| winner.prefer == Some(mark))?.rhs);
            spines.iter().position(|spine| grammar.names(items.rhs(grammar, spine[0])) == winner)
        };
        for (side, spine) in spines.iter().enumerate() {
            let targets = targets(grammar, items, &spine[..spine.len().min(2)]);
            self.try_marks(
                choices,
                side,
                vec![Need { signatures: self.targets.clone(), targets }],
                &[None, None],
                &reading,
            );
        }
        Some(())
    }

    /// Marks the first target of every need at once. A need that is not met moves on to its next one.
    fn try_marks(
        &mut self,
        choices: &mut Choices,
        side: usize,
        mut needs: Vec<Need>,
        examples: &[Option<Sentence>; 2],
        reading: &dyn Fn(&Trials, &Outcome, Place) -> Option<usize>,
    ) {
        if self.surface.notation == Notation::Yacc || !self.wants(choices, side) {
            return;
        }
        let grammar = &self.checked.grammar;
        for need in &mut needs {
            let mut seen = Vec::new();
            need.targets.retain(|&target| {
                let marked = mark(&mut self.surface.clone(), self.surface, grammar, target)
                    .filter(|marked| !seen.contains(marked));
                seen.extend(marked.clone());
                marked.is_some()
            });
        }
        while self.wants(choices, side) && !needs[0].targets.is_empty() {
            let mut surface = self.surface.clone();
            let marks = Vec::from_iter(
                needs.iter().map(|need| mark(&mut surface, self.surface, grammar, *need.targets.first()?)),
            );
            let outcome = self.run(&surface, self.checked.algorithm);
            let is_met = |(need, marked): (&Need, &Option<(Place, String)>)| {
                outcome.as_ref().is_some_and(|outcome| {
                    outcome.remaining.is_disjoint(&need.signatures)
                        && marked
                            .as_ref()
                            .is_none_or(|&(place, _)| has_effect(&outcome.checked, need.targets[0], place))
                })
            };
            let met = needs.iter().zip(&marks).map(is_met).collect::<Vec<_>>();
            let are_all_met = met.iter().all(|&is_met| is_met);
            if let (Some(outcome), Some((first, _)), true) = (outcome, &marks[0], are_all_met)
                && self.is_fixed(&outcome.remaining)
                && let reading @ Some(_) = reading(self, &outcome, *first)
            {
                let written = marks.into_iter().flatten().map(|(_, written)| written).collect::<Vec<_>>();
                let action = if written.len() == 1 {
                    format!("write {}", written[0])
                } else {
                    format!("write{}", indented(written))
                };
                self.consider(choices, Candidate { surface, outcome, reading, action }, examples);
            }
            for (need, _) in needs.iter_mut().zip(met).filter(|&(_, is_met)| are_all_met || !is_met) {
                if need.targets.is_empty() && !are_all_met {
                    return;
                }
                need.targets.drain(..need.targets.len().min(1));
            }
        }
    }
}
