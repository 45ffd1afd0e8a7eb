//! Multiplies out the EBNF forms that cause conflicts.
//!
//! In `"pub"? "fn" X | "fn" Y`, the parser would have to say that `"pub"` is absent before it knows which alternative
//! it is in. Written out as `"pub" "fn" X | "fn" X | "fn" Y`, there is nothing to say. So a level or a `#[prefer]`
//! that happens to reach such a choice must not make it either.

use super::Checked;
use crate::analysis::{Sets, Useless};
use crate::grammar::{Grammar, Rule, RuleKind};
use crate::ids::{IdVec, Place, ProductionId, RuleId, StateId, TokenId};
use crate::lr::{Action, Automaton, Kind};
use crate::set::TokenSet;
use std::collections::BTreeSet;

/// Each round builds the automaton again, as one form can hide the next.
const MAX_ROUNDS: usize = 16;
/// The rounds for forms whose choice is settled may build about this many transitions, within these bounds.
const SETTLED_BUDGET: usize = 500_000;
const LEAST_SETTLED_ROUNDS: usize = 4;
const MAX_SETTLED_ROUNDS: usize = 64;

/// Names a helper across grammars, whose IDs differ.
type Helper = (String, RuleKind, Place);

fn identity(rule: &Rule) -> Helper {
    (rule.name.clone(), rule.kind, rule.place)
}

struct Tables {
    grammar: Grammar,
    sets: Sets,
    automaton: Automaton,
}

impl Tables {
    fn replace(self, checked: &mut Checked) {
        (checked.grammar, checked.sets, checked.automaton) = (self.grammar, self.sets, Some(self.automaton));
    }
}

/// A reduction that competes for a token, in terms that hold across grammars.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    token: TokenId,
    reduced: Place,
    /// Whether it adds to a list. That has the place of the reduction that starts the list.
    repeats: bool,
    /// An alternative or form that would take the token. One reduction can meet others after multiplying out.
    rival: Option<Place>,
    outcome: Outcome,
    /// The `#[prefer]` that decides it, if no level takes part.
    prefer: Option<Mark>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    OnAlternative(Place),
    OnForm(Place),
}

fn mark(grammar: &Grammar, id: ProductionId) -> Option<Mark> {
    let own = &grammar.productions[id];
    let is_on_form =
        grammar.productions_of(own.lhs).any(|(_, other)| other.place == own.place && other.prefer != own.prefer);
    own.prefer.map(if is_on_form { Mark::OnForm } else { Mark::OnAlternative })
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Conflict,
    Wins,
    Loses,
    Error,
}

/// What has been built so far, tables that were thrown away included.
struct Work {
    builds: usize,
    split_steps: usize,
    max_split_steps: usize,
}

/// Replaces the grammar and the automaton of `checked` with ones in which such forms are multiplied out.
pub(super) fn conflicting_helpers(checked: &mut Checked, max_split_steps: usize) {
    let Some(first) = &checked.automaton else { return };
    let mut work = Work { builds: first.builds, split_steps: first.split_steps, max_split_steps };
    let mut tried = Vec::new();
    for _ in 0..MAX_ROUNDS {
        let conflicts = checked.automaton.iter().flat_map(|automaton| &automaton.conflicts);
        let helpers =
            untried(&checked.grammar, conflicts.flat_map(|conflict| &conflict.reductions).copied(), &mut tried);
        let Some(next) = multiplied(&checked.grammar, &helpers, &mut work) else { break };
        next.replace(checked);
    }
    settled_helpers(checked, &mut work);
    if let Some(automaton) = &mut checked.automaton {
        (automaton.builds, automaton.split_steps) = (work.builds, work.split_steps);
    }
}

/// Multiplies out each form whose choice is settled, if the choice then goes away and nothing is decided otherwise.
/// All are tried at once, and a batch that fails is halved.
fn settled_helpers(checked: &mut Checked, work: &mut Work) {
    let (mut tried, mut batches, mut max_builds) = (Vec::new(), Vec::new(), None);
    while let Some(automaton) = &checked.automaton {
        let grammar = &checked.grammar;
        let batch =
            batches.pop().unwrap_or_else(|| untried(grammar, avoidable(grammar, &checked.sets, automaton), &mut tried));
        if batch.is_empty() {
            return;
        }
        let allowed = || (SETTLED_BUDGET / automaton.size()).clamp(LEAST_SETTLED_ROUNDS, MAX_SETTLED_ROUNDS);
        let max_builds = *max_builds.get_or_insert_with(|| work.builds + allowed());
        if work.builds >= max_builds {
            return;
        }
        let before = BTreeSet::from_iter(choices(grammar, automaton).into_iter().map(|(choice, _)| choice));
        // A form hands its choice to the form around it.
        let (mut helpers, mut outer, mut latest) = (batch.clone(), Vec::new(), None::<Tables>);
        while work.builds < max_builds
            && let Some(next) = multiplied(latest.as_ref().map_or(grammar, |it| &it.grammar), &helpers, work)
        {
            let new =
                choices(&next.grammar, &next.automaton).into_iter().filter(|(choice, _)| !before.contains(choice));
            helpers = untried(&next.grammar, new.map(|(_, id)| id), &mut outer);
            latest = Some(next);
        }
        match latest {
            Some(next) if is_improvement(&before, &batch, &next) => {
                checked.settled_before.get_or_insert_with(|| (grammar.clone(), automaton.resolved.clone()));
                next.replace(checked);
            }
            Some(_) if batch.len() > 1 => {
                batches.extend(batch.chunks(batch.len().div_ceil(2)).rev().map(<[_]>::to_vec))
            }
            _ => {}
        }
    }
}

/// Whether each form has lost one of its choices, and the parser accepts all that it did. So a new choice must be an
/// old one that has moved, or be made by the one preferred alternative that made all those that are gone.
fn is_improvement(before: &BTreeSet<Choice>, forms: &[Helper], next: &Tables) -> bool {
    let after = BTreeSet::from_iter(choices(&next.grammar, &next.automaton).into_iter().map(|(choice, _)| choice));
    let (gone, new) = (Vec::from_iter(before.difference(&after)), Vec::from_iter(after.difference(before)));
    let is_moved =
        |new: &Choice| gone.iter().any(|old| Choice { reduced: new.reduced, repeats: new.repeats, ..**old } == *new);
    let is_postponed = |new: &Choice| {
        matches!(new.prefer, Some(Mark::OnAlternative(_))) && gone.iter().all(|old| old.prefer == new.prefer)
    };
    let has_gained = |&(.., place): &Helper| {
        gone.iter().any(|old| old.reduced == place && new.iter().all(|new| new.token != old.token))
    };
    new.iter().all(|new| is_moved(new) || is_postponed(new))
        && forms.iter().all(has_gained)
        && next.automaton.endless().next().is_none()
}

fn choices(grammar: &Grammar, automaton: &Automaton) -> Vec<(Choice, ProductionId)> {
    let mut choices = Vec::new();
    let mut add = |state: StateId, token, id: ProductionId, outcome, prefer| {
        let kernel = automaton.states[state].shift(token).map_or(&[][..], |target| &automaton.states[target].kernel);
        let rivals =
            kernel.iter().filter_map(|&item| Some(grammar.productions[automaton.items.production(item)?].place));
        for rival in rivals.map(Some).chain(kernel.is_empty().then_some(None)) {
            let (reduced, repeats) = (grammar.productions[id].place, grammar.productions[id].starts_with_lhs());
            choices.push((Choice { token, reduced, repeats, rival, outcome, prefer }, id));
        }
    };
    for conflict in &automaton.conflicts {
        conflict.reductions.iter().for_each(|&id| add(conflict.state, conflict.token, id, Outcome::Conflict, None));
    }
    for cell in &automaton.resolved {
        // A form's `#[prefer]` counts before an alternative's: multiplying out would take away what it prefers.
        let winners = cell.by_prefer.iter().filter(|_| cell.by_precedence.is_empty());
        let prefer = winners.filter_map(|&id| mark(grammar, id)).min_by_key(|it| matches!(it, Mark::OnAlternative(_)));
        for &id in &cell.reductions {
            let outcome = match cell.action {
                Action::Error => Outcome::Error,
                action if action == Action::Reduce(id) => Outcome::Wins,
                _ => Outcome::Loses,
            };
            add(cell.state, cell.token, id, outcome, prefer);
        }
    }
    choices
}

/// The settled reductions of forms whose own alternative can go on with the token. Where the token comes from further
/// out, the alternative would only inherit the choice.
fn avoidable(grammar: &Grammar, sets: &Sets, automaton: &Automaton) -> Vec<ProductionId> {
    let is_form = |rule: RuleId| !matches!(grammar.rules[rule].kind, RuleKind::User | RuleKind::List);
    let mut settled = Vec::new();
    for cell in &automaton.resolved {
        settled.extend(
            cell.reductions.iter().filter(|&&id| is_form(grammar.productions[id].lhs)).map(|&id| (id, cell.token)),
        );
    }
    let mut followers = IdVec::<RuleId, _>::filled(TokenSet::new(), grammar.rules.len());
    let mut grew = !settled.is_empty();
    while std::mem::take(&mut grew) {
        for user in grammar.productions.iter() {
            for (position, symbol) in user.rhs.iter().enumerate() {
                let Some(form) = symbol.rule().filter(|&rule| is_form(rule)) else { continue };
                let rest = &user.rhs[position + 1..];
                let mut tokens = sets.first_of(rest);
                if sets.is_nullable(rest) {
                    tokens.union_with(&followers[user.lhs]);
                }
                grew |= followers[form].union_with(&tokens);
            }
        }
    }
    settled.retain(|&(id, token)| followers[grammar.productions[id].lhs].contains(token));
    settled.into_iter().map(|(id, _)| id).collect()
}

/// The helpers of `productions` that are not yet in `tried`, which they join.
fn untried(
    grammar: &Grammar,
    productions: impl IntoIterator<Item = ProductionId>,
    tried: &mut Vec<Helper>,
) -> Vec<Helper> {
    let known = tried.len();
    for rule in productions.into_iter().map(|id| &grammar.rules[grammar.productions[id].lhs]) {
        if rule.is_helper() && !tried.contains(&identity(rule)) {
            tried.push(identity(rule));
        }
    }
    tried[known..].to_vec()
}

/// `None` if none of `helpers` can be multiplied out, or if that costs too much.
fn multiplied(grammar: &Grammar, helpers: &[Helper], work: &mut Work) -> Option<Tables> {
    let mut multiplied: Option<Grammar> = None;
    for helper in helpers.iter().filter(|_| work.split_steps <= work.max_split_steps) {
        let grammar = multiplied.as_ref().unwrap_or(grammar);
        let found = grammar.rules.enumerate().find(|(_, rule)| identity(rule) == *helper);
        let inlined = found.and_then(|(id, _)| grammar.inline_helper(id));
        // Equal productions are an ambiguity, which is easier to explain with the forms in place.
        if let Some(inlined) = inlined.filter(|inlined| !has_equal_productions(inlined)) {
            multiplied = Some(Useless::find(&inlined).remove(&inlined));
        }
    }
    let grammar = multiplied?;
    let sets = Sets::new(&grammar);
    let automaton = Automaton::build_within(&grammar, &sets, Kind::MinimalLr1, work.max_split_steps).ok();
    work.builds += 1;
    work.split_steps += automaton.as_ref().map_or(work.max_split_steps + 1, |automaton| automaton.split_steps);
    Some(Tables { grammar, sets, automaton: automaton? })
}

fn has_equal_productions(grammar: &Grammar) -> bool {
    grammar.rules.ids().any(|rule| {
        let mut sides = grammar.productions_of(rule).map(|(_, production)| &production.rhs).collect::<Vec<_>>();
        sides.sort_unstable();
        sides.windows(2).any(|pair| pair[0] == pair[1])
    })
}
