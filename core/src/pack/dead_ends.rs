//! Shifts after which only `error` can finish the parse, as that of `"#"` in `Item ::= NUM | "#" error`.
//! No sentence goes on with such a token, so only `recover` may take it.

use crate::grammar::{Grammar, Production, Symbol};
use crate::ids::{RuleId, StateId, TokenId};
use crate::machine::{Machine, State, Step};
use std::collections::BTreeSet;

/// In order. `has_sentence` says whether a rule derives text without `error`.
pub fn dead_ends(
    grammar: &Grammar,
    machine: &Machine,
    has_sentence: impl Fn(RuleId) -> bool,
) -> Vec<(StateId, TokenId)> {
    let is_plain = |symbol: &Symbol| match *symbol {
        Symbol::Token(token) => token != TokenId::ERROR,
        Symbol::Rule(rule) => has_sentence(rule),
    };
    let plain_productions =
        |rule| grammar.productions_of(rule).map(|(_, each)| each).filter(|each| each.rhs.iter().all(is_plain));
    let starts_like_a_plain_one = |production: &Production| {
        let Some(length) = production.rhs.iter().position(|symbol| !is_plain(symbol)) else { return true };
        plain_productions(production.lhs).any(|other| other.rhs.starts_with(&production.rhs[..length]))
    };
    if grammar.productions.iter().all(starts_like_a_plain_one) {
        return Vec::new();
    }

    // Follows each plain production from each state in which its rule can begin.
    let mut pending = machine.starts.iter().copied().zip(grammar.entries.iter().copied()).collect::<Vec<_>>();
    let mut begun: BTreeSet<_> = pending.iter().copied().collect();
    let (mut reached, mut shifted) = (BTreeSet::from_iter(machine.starts.iter().copied()), BTreeSet::new());
    while let Some((begin, rule)) = pending.pop() {
        let is_of_rule = |&state: &StateId| machine.states[state].open.is_some_and(|frame| frame.rule == rule);
        let mut calls =
            entered(&machine.states[begin]).filter(is_of_rule).map(|state| (state, rule)).collect::<Vec<_>>();
        reached.insert(begin);
        for production in plain_productions(rule) {
            let mut state = begin;
            for &symbol in &production.rhs {
                let Some(next) = successor(&machine.states[state], symbol) else { break };
                match symbol {
                    Symbol::Token(token) => _ = shifted.insert((state, token)),
                    Symbol::Rule(rule) => calls.push((state, rule)),
                }
                reached.insert(next);
                state = next;
            }
        }
        pending.extend(calls.into_iter().filter(|&call| begun.insert(call)));
    }
    // A reduction or a prediction can lead on to a state that no plain production passes.
    let mut pending = reached.iter().copied().collect::<Vec<_>>();
    while let Some(state) = pending.pop().map(|id| &machine.states[id]) {
        let next = state.gotos.iter().map(|goto| goto.target).chain(entered(state));
        pending.extend(next.filter(|&next| reached.insert(next)));
    }
    let shifts = reached.into_iter().flat_map(|state| {
        let steps = machine.states[state].steps.iter();
        steps.filter(|(_, step)| matches!(step, Step::Shift(_))).map(move |&(token, _)| (state, token))
    });
    shifts.filter(|shift| shift.1 != TokenId::ERROR && !shifted.contains(shift)).collect::<Vec<_>>()
}

fn entered(state: &State) -> impl Iterator<Item = StateId> {
    let steps = state.steps.iter().map(|&(_, step)| step).chain([state.default]);
    steps.filter_map(|step| if let Step::Enter(next) = step { Some(next) } else { None })
}

fn successor(state: &State, symbol: Symbol) -> Option<StateId> {
    match symbol {
        Symbol::Rule(rule) => Some(state.gotos[state.gotos.binary_search_by_key(&rule, |goto| goto.rule).ok()?].target),
        Symbol::Token(token) => match state.steps[state.steps.binary_search_by_key(&token, |step| step.0).ok()?].1 {
            Step::Shift(next) => Some(next),
            _ => None,
        },
    }
}
