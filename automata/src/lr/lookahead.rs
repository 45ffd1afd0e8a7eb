//! The tokens on which each reduction is taken.
//!
//! ```text
//! S -> L = R | R
//! L -> * R | id
//! R -> L
//! ```
//!
//! In the state `{ S -> L • = R, R -> L • }`, SLR(1) reduces on all of FOLLOW(`R`), and so has a conflict on `=`.
//! LALR(1) *looks back* to the state in which this `R` began, which is the first. There the goto on `R` *includes* what
//! follows the goto on `S`, and that is only the end of input.

use super::State;
use crate::analysis::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::graph::propagate;
use crate::ids::{Id, IdVec, RuleId, StateId, TokenId};
use crate::set::TokenSet;

/// The same lookahead for a rule in every state: LR(0) and SLR(1).
pub(super) fn by_rule<'a>(grammar: &Grammar, states: &mut [State], lookahead: impl Fn(RuleId) -> &'a TokenSet) {
    for reduction in states.iter_mut().flat_map(|state| &mut state.reductions) {
        reduction.lookahead = lookahead(grammar.productions[reduction.production].lhs).clone();
    }
}

/// DeRemer and Pennello, "Efficient computation of LALR(1) look-ahead sets" (1982).
///
/// On the LR(0) states this gives LALR(1); on split states, the lookaheads of just the paths that lead to each.
pub(super) fn by_state(grammar: &Grammar, sets: &Sets, states: &mut IdVec<StateId, State>) {
    let reads = reads(sets, states);
    let mut first_goto: IdVec<StateId, usize> = IdVec::new();
    let mut follows: Vec<TokenSet> = Vec::new();
    for state in states.iter() {
        first_goto.push(follows.len());
        follows.extend(state.gotos.iter().map(|&(_, target)| reads[target].clone()));
    }

    let nullable_from: IdVec<_, usize> = (grammar.productions.iter())
        .map(|p| p.rhs.iter().rposition(|&symbol| !sets.is_nullable(&[symbol])).map_or(0, |last| last + 1))
        .collect();
    let mut includes: Vec<Vec<u32>> = vec![Vec::new(); follows.len()];
    // `ends` has, for each rule, lists of the states in which its productions are reduced, and `lookback` the list of
    // each goto. A rule of many keywords has many gotos, but mostly the same list as before.
    let (mut lookback, mut ends) =
        (Vec::new(), IdVec::<RuleId, Vec<Vec<u32>>>::filled(Vec::new(), grammar.rules.len()));
    // Of the origin, by token. Those that it does not shift are stale.
    let mut shifts = vec![StateId(0); grammar.tokens.len()];
    for (origin, state) in states.enumerate() {
        let shifts = shifts.as_mut_slice();
        for &(token, target) in &state.shifts {
            shifts[token.0 as usize] = target;
        }
        for (index, &(rule, _)) in state.gotos.iter().enumerate() {
            let mut own = Vec::with_capacity(grammar.rules[rule].productions.len());
            for &production in &grammar.rules[rule].productions {
                let rhs = grammar.productions[production].rhs.as_slice();
                let (mut at, mut position) = (origin, 0);
                while position < rhs.len() {
                    at = match rhs[position] {
                        Symbol::Token(token) if position == 0 => shifts[token.0 as usize],
                        Symbol::Token(token) => {
                            states[at].shift(token).expect("a predicted production can be followed")
                        }
                        Symbol::Rule(inner) => {
                            let goto = states[at].goto_index(inner);
                            if position + 1 >= nullable_from[production] {
                                includes[first_goto[at] + goto].push((first_goto[origin] + index) as u32);
                            }
                            states[at].gotos[goto].1
                        }
                    };
                    position += 1;
                }
                own.push(at.0);
            }
            if ends[rule].last() != Some(&own) {
                ends[rule].push(own);
            }
            lookback.push((rule, ends[rule].len() - 1));
        }
    }
    propagate(&includes, &mut follows);

    for reduction in states.iter_mut().flat_map(|state| &mut state.reductions) {
        reduction.lookahead = TokenSet::new();
    }
    let mut unions: IdVec<RuleId, _> = ends.iter().map(|lists| vec![TokenSet::new(); lists.len()]).collect();
    for (&(rule, list), follow) in lookback.iter().zip(&follows) {
        unions[rule][list].union_with(follow);
    }
    for (rule, lists) in ends.enumerate() {
        for (list, union) in lists.iter().zip(&unions[rule]) {
            for (&end, production) in list.iter().zip(&grammar.rules[rule].productions) {
                let (reductions, mut found) = (states[StateId(end)].reductions.as_mut_slice(), 0);
                while reductions[found].production.index() != production.index() {
                    found += 1;
                }
                reductions[found].lookahead.union_with(union);
            }
        }
    }
    let mut follows = follows.into_iter();
    for state in states.iter_mut() {
        state.follows = follows.by_ref().take(state.gotos.len()).collect();
    }
}

/// For each state after a goto, the tokens that it can take before any symbol that it has seen is reduced.
fn reads(sets: &Sets, states: &IdVec<StateId, State>) -> IdVec<StateId, TokenSet> {
    let mut reads: IdVec<StateId, TokenSet> = IdVec::filled(TokenSet::new(), states.len());
    for &(_, target) in states.iter().flat_map(|state| &state.gotos) {
        if reads[target].is_empty() {
            reads[target] = taken_tokens(&states[target]);
        }
    }
    propagate(&nullable_gotos(sets, states), &mut reads);
    reads
}

/// The tokens that `state` shifts or accepts on.
pub(super) fn taken_tokens(state: &State) -> TokenSet {
    let mut tokens = TokenSet::new();
    for &(token, _) in &state.shifts {
        tokens.insert(token);
    }
    if state.accepts {
        tokens.insert(TokenId::END);
    }
    tokens
}

/// The graph of the transitions that need no input.
pub(super) fn nullable_gotos(sets: &Sets, states: &[State]) -> Vec<Vec<u32>> {
    let targets = |state: &State| {
        state.gotos.iter().filter(|goto| sets.nullable.contains(goto.0)).map(|goto| goto.1.0).collect::<Vec<_>>()
    };
    states.iter().map(targets).collect::<Vec<_>>()
}
