//! Multiplies out the EBNF forms that cause conflicts.
//!
//! In `"pub"? "fn" X | "fn" Y`, the parser would have to say that `"pub"` is absent before it knows which alternative
//! it is in. Written out as `"pub" "fn" X | "fn" X | "fn" Y`, there is nothing to say. So a level or a `#[prefer]`
//! that happens to reach such a choice must not make it either.

use super::Checked;
use crate::analysis::{Sets, Useless};
use crate::grammar::{Grammar, Rule, RuleKind, Symbol};
use crate::ids::{Place, ProductionId, TokenId};
use crate::lr::{Action, Automaton, MAX_SPLIT_STEPS};
use std::collections::BTreeSet;

/// Each round builds the automaton again, as one form can hide the next.
const MAX_ROUNDS: usize = 16;
/// The same for the forms whose choice is settled, of which each is tried alone.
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

/// A reduction that competes for a token, in terms that hold across grammars.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    token: TokenId,
    reduced: Place,
    outcome: Outcome,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Conflict,
    Wins,
    Loses,
    Error,
}

pub(super) fn conflicting_helpers(checked: &mut Checked) {
    let mut tried = Vec::new();
    for _ in 0..MAX_ROUNDS {
        let Some(automaton) = &checked.automaton else { return };
        let reduced = automaton.conflicts.iter().flat_map(|conflict| &conflict.reductions).copied();
        let helpers = untried(&checked.grammar, reduced, &mut tried);
        let Some(next) = multiplied(&checked.grammar, automaton, &helpers) else { break };
        (checked.grammar, checked.sets, checked.automaton) = (next.grammar, next.sets, Some(next.automaton));
    }
    settled_helpers(checked);
}

/// Multiplies out a form whose choice is settled, if the choice then goes away and no other changes.
fn settled_helpers(checked: &mut Checked) {
    let (mut tried, mut rounds) = (Vec::new(), MAX_SETTLED_ROUNDS);
    while let Some(automaton) = &checked.automaton {
        let grammar = &checked.grammar;
        let mut reduced = automaton.resolved.iter().flat_map(|cell| &cell.reductions);
        let next_helper =
            |&id: &ProductionId| untried(grammar, [id], &mut tried).pop().filter(|_| is_followed(grammar, id));
        let Some(helper) = reduced.by_ref().find_map(next_helper) else { return };
        let before = BTreeSet::from_iter(choices(grammar, automaton).into_iter().map(|(choice, _)| choice));
        let (mut helpers, mut hidden, mut latest) = (vec![helper.clone()], Vec::new(), None::<Tables>);
        while !helpers.is_empty() && rounds > 0 {
            rounds -= 1;
            let (grammar, automaton) = latest.as_ref().map_or((grammar, automaton), |it| (&it.grammar, &it.automaton));
            let Some(next) = multiplied(grammar, automaton, &helpers) else { break };
            let new =
                choices(&next.grammar, &next.automaton).into_iter().filter(|(choice, _)| !before.contains(choice));
            helpers = untried(&next.grammar, new.map(|(_, id)| id), &mut hidden);
            latest = Some(next);
        }
        let Some(next) = latest else { continue };
        if is_improvement(&before, helper.2, &next) {
            (checked.grammar, checked.sets, checked.automaton) = (next.grammar, next.sets, Some(next.automaton));
        } else if let Some(automaton) = &mut checked.automaton {
            automaton.split_steps = next.automaton.split_steps;
        }
    }
}

/// Whether one of the choices of the form at `place` is gone, and each new choice is one of them, moved.
fn is_improvement(before: &BTreeSet<Choice>, place: Place, next: &Tables) -> bool {
    let after = BTreeSet::from_iter(choices(&next.grammar, &next.automaton).into_iter().map(|(choice, _)| choice));
    let (gone, new) = (Vec::from_iter(before.difference(&after)), Vec::from_iter(after.difference(before)));
    let is_moved = |new: &&Choice| gone.iter().any(|old| (old.token, old.outcome) == (new.token, new.outcome));
    new.iter().all(is_moved)
        && gone.iter().any(|old| old.reduced == place && new.iter().all(|new| new.token != old.token))
        && next.automaton.endless().next().is_none()
}

fn choices(grammar: &Grammar, automaton: &Automaton) -> Vec<(Choice, ProductionId)> {
    let mut choices = Vec::new();
    let mut add = |token, id: ProductionId, outcome| {
        choices.push((Choice { token, reduced: grammar.productions[id].place, outcome }, id));
    };
    for conflict in &automaton.conflicts {
        conflict.reductions.iter().for_each(|&id| add(conflict.token, id, Outcome::Conflict));
    }
    for cell in &automaton.resolved {
        for &id in &cell.reductions {
            let outcome = match cell.action {
                Action::Error => Outcome::Error,
                action if action == Action::Reduce(id) => Outcome::Wins,
                _ => Outcome::Loses,
            };
            add(cell.token, id, outcome);
        }
    }
    choices
}

/// Whether the form of a production has a symbol after it somewhere, or may have: one that only ends alternatives
/// hands its choice on to them.
fn is_followed(grammar: &Grammar, id: ProductionId) -> bool {
    let form = Symbol::Rule(grammar.productions[id].lhs);
    grammar.productions.iter().any(|user| {
        let others = user.rhs.len().saturating_sub(usize::from(!grammar.rules[user.lhs].is_helper()));
        user.rhs[..others].contains(&form)
    })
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
fn multiplied(grammar: &Grammar, automaton: &Automaton, helpers: &[Helper]) -> Option<Tables> {
    let mut multiplied: Option<Grammar> = None;
    for helper in helpers.iter().filter(|_| automaton.split_steps <= MAX_SPLIT_STEPS) {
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
    let mut next = Automaton::build(&grammar, &sets, automaton.kind).ok()?;
    next.split_steps += automaton.split_steps;
    Some(Tables { grammar, sets, automaton: next })
}

fn has_equal_productions(grammar: &Grammar) -> bool {
    grammar.rules.ids().any(|rule| {
        let mut sides = grammar.productions_of(rule).map(|(_, production)| &production.rhs).collect::<Vec<_>>();
        sides.sort_by_key(|&side| side);
        sides.windows(2).any(|pair| pair[0] == pair[1])
    })
}
