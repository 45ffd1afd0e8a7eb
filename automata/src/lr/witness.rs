//! Real prefixes: paths from a start state along which items have given lookaheads in the canonical LR(1) sense.

use super::flow::Flow;
use super::{Automaton, ItemId};
use crate::analysis::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, StateId, TokenId};
use std::collections::{HashSet, VecDeque};

const MAX_STEPS: usize = 100_000;

pub struct Witnesses<'a> {
    automaton: &'a Automaton,
    flow: Flow<'a>,
    /// The state before each on a shortest path, which avoids `error` if it can.
    before: IdVec<StateId, Option<StateId>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    /// The states from a start state on.
    Path(Vec<StateId>),
    /// There is no such path.
    Impossible,
    Undecided,
}

/// One of these items must have the token.
type Need = (Vec<ItemId>, TokenId);

impl<'a> Witnesses<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        let mut before = IdVec::filled(None, automaton.states.len());
        let mut queue: VecDeque<StateId> = automaton.starts.iter().copied().collect();
        let mut after_error = VecDeque::new();
        while let Some(state) = queue.pop_front().or_else(|| after_error.pop_front()) {
            for (symbol, target) in automaton.states[state].transitions() {
                if before[target].is_none() {
                    before[target] = Some(state);
                    if symbol == Symbol::Token(TokenId::ERROR) { &mut after_error } else { &mut queue }
                        .push_back(target);
                }
            }
        }
        Witnesses { automaton, flow: Flow::new(grammar, sets, &automaton.items, &automaton.states), before }
    }

    /// A short path to `state` after which each of the items has its token as a lookahead.
    pub fn find(&self, state: StateId, needs: &[(ItemId, TokenId)]) -> Witness {
        let needs = needs.iter().filter_map(|&(item, token)| self.unmet(state, &[item], token)).collect::<Vec<_>>();
        let mut visited: Vec<(StateId, Vec<Need>, Option<usize>)> = vec![(state, needs, None)];
        let mut seen = HashSet::new();
        let mut index = 0;
        while let Some((state, needs, _)) = visited.get(index).cloned() {
            if needs.is_empty() {
                let mut path =
                    std::iter::successors(self.before[state], |&state| self.before[state]).collect::<Vec<_>>();
                path.reverse();
                path.extend(
                    std::iter::successors(Some(index), |&index| visited[index].2).map(|index| visited[index].0),
                );
                return Witness::Path(path);
            }
            if visited.len() > MAX_STEPS {
                return Witness::Undecided;
            }
            if needs.iter().all(|(items, _)| !items.is_empty()) {
                for &before in self.automaton.predecessors(state) {
                    let unmet = |(items, token): &Need| {
                        self.unmet(before, &items.iter().map(|item| item.retreated()).collect::<Vec<_>>(), *token)
                    };
                    let needs = needs.iter().filter_map(unmet).collect::<Vec<_>>();
                    if seen.insert((before, needs.clone())) {
                        visited.push((before, needs, Some(index)));
                    }
                }
            }
            index += 1;
        }
        Witness::Impossible
    }

    /// What the kernel of `state` needs, so that one of `items` has `token`; `None` if one always has it.
    fn unmet(&self, state: StateId, items: &[ItemId], token: TokenId) -> Option<Need> {
        let mut kernel = Vec::new();
        for &item in items {
            let source = self.flow.source(state, item);
            if source.always.contains(token) {
                return None;
            }
            kernel.extend(source.kernel.iter().map(|&index| self.automaton.states[state].kernel[index]));
        }
        kernel.sort_unstable();
        kernel.dedup();
        Some((kernel, token))
    }

    /// A path after which either token can come next, precedence aside.
    pub fn accepting_both(&self, grammar: &Grammar, tokens: [TokenId; 2]) -> Option<Vec<StateId>> {
        self.automaton.states.enumerate().find_map(|(id, state)| {
            let [first, second] = tokens.map(|token| match state.taking(token) {
                Some(_) => vec![None],
                None => (state.reductions.iter().filter(|reduction| reduction.lookahead.contains(token)))
                    .map(|reduction| Some((self.automaton.items.last(grammar, reduction.production), token)))
                    .collect::<Vec<_>>(),
            });
            let mut pairs = first.iter().flat_map(|&one| second.iter().map(move |&other| [one, other]));
            pairs.find_map(|pair| match self.find(id, &pair.into_iter().flatten().collect::<Vec<_>>()) {
                Witness::Path(path) => Some(path),
                Witness::Impossible | Witness::Undecided => None,
            })
        })
    }
}
