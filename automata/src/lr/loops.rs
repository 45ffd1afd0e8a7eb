//! Finds the cells from which a parser would reduce forever.
//!
//! In a grammar without cycles that takes an ever growing stack of empty rules, as in `S -> N S a` with `N -> ε`.
//! No such grammar is LR, but precedence and `#[prefer]` can hide its conflicts.

use super::lookahead::nullable_gotos;
use super::{Action, Automaton, State};
use crate::analysis::Sets;
use crate::grammar::Grammar;
use crate::graph;
use crate::ids::{Id, ProductionId, StateId, TokenId};
use crate::set::IdSet;

/// Bounds one run of reductions, since a few nested rules can make an empty tree of exponential size.
const MAX_REDUCTIONS: usize = 10_000;

/// A cell whose reduction leads back to its own state, higher on the stack. Its action is an error instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    pub state: StateId,
    pub token: TokenId,
    pub production: ProductionId,
    /// Whether precedence or `#[prefer]` leads there. If not, the token is wrong here, or a conflict is to blame.
    pub is_chosen: bool,
    /// Whether a cell on the way has other actions too. `glr` then finds its own way out.
    pub meets_conflict: bool,
}

/// The states that transitions on empty rules can lead back to, and those that they lead on to from there.
fn may_loop(sets: &Sets, states: &[State]) -> IdSet<StateId> {
    let edges = nullable_gotos(sets, states);
    let component = graph::components(&edges).of;
    let on_cycle = |&state: &usize| edges[state].iter().any(|&next| component[next as usize] == component[state]);
    let mut pending = (0..states.len()).filter(on_cycle).collect::<Vec<_>>();
    let mut may_loop = IdSet::new();
    while let Some(state) = pending.pop() {
        if may_loop.insert(StateId::new(state)) {
            pending.extend(edges[state].iter().map(|&next| next as usize));
        }
    }
    may_loop
}

/// Makes each such cell an error, and lists it in the automaton.
pub(super) fn cut(grammar: &Grammar, sets: &Sets, automaton: &mut Automaton) {
    automaton.may_loop = may_loop(sets, &automaton.states);
    let mut loops = Vec::new();
    for state in automaton.may_loop.iter() {
        loops.extend(grammar.used_tokens().filter_map(|token| run(grammar, automaton, state, token)));
    }
    for endless in &loops {
        let decided = &mut automaton.states[endless.state].decided;
        decided.retain(|&(token, _)| token != endless.token);
        decided.insert(decided.partition_point(|&(token, _)| token < endless.token), (endless.token, Action::Error));
    }
    automaton.loops = loops;
}

fn run(grammar: &Grammar, automaton: &Automaton, state: StateId, token: TokenId) -> Option<Loop> {
    let Action::Reduce(production) = automaton.action(state, token) else { return None };
    let (mut stack, mut top, mut is_chosen, mut meets_conflict) = (vec![state], state, false, false);
    for _ in 0..MAX_REDUCTIONS {
        let Action::Reduce(reduced) = automaton.action(top, token) else { return None };
        is_chosen |= automaton.is_resolved(top, token);
        meets_conflict |= automaton.is_conflict(top, token);
        let reduced = &grammar.productions[reduced];
        stack.truncate(stack.len().checked_sub(reduced.rhs.len())?);
        top = automaton.states[*stack.last()?].goto(reduced.lhs)?;
        if top == state {
            return Some(Loop { state, token, production, is_chosen, meets_conflict });
        }
        if stack.contains(&top) {
            // That state's own cell is the one to cut.
            return None;
        }
        stack.push(top);
    }
    None
}
