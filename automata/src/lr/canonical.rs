//! Canonical LR(1) (Knuth, 1965): a copy of an LR(0) state for each set of lookaheads that its kernel can have.

use super::flow::Flow;
use super::{Items, MAX_CANONICAL_STATES, State, TooLarge};
use crate::analysis::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{Id, IdVec, StateId};
use crate::set::TokenSet;
use std::collections::HashMap;

/// The canonical states, without lookaheads on their reductions.
pub(super) fn split(
    grammar: &Grammar,
    sets: &Sets,
    items: &Items,
    cores: &IdVec<StateId, State>,
) -> Result<IdVec<StateId, State>, TooLarge> {
    let flow = Flow::new(grammar, sets, items, cores);
    let mut found: IdVec<StateId, (StateId, Vec<TokenSet>)> =
        cores.ids().take(grammar.entries.len()).map(|start| (start, vec![TokenSet::new()])).collect();
    let mut copies: IdVec<StateId, HashMap<Vec<TokenSet>, StateId>> = IdVec::filled(HashMap::new(), cores.len());
    let mut states = IdVec::new();
    while states.len() < found.len() {
        let id = StateId::new(states.len());
        let (core, lookaheads) = (found[id].0, std::mem::take(&mut found[id].1));
        let mut copy_of = HashMap::new();
        for symbol in items.closure(grammar, &cores[core].kernel).into_iter().filter_map(|item| items.next(item)) {
            let target = successor(&cores[core], symbol);
            copy_of.entry(target).or_insert_with(|| {
                let kernel = cores[target].kernel.iter();
                let passed = kernel.map(|item| flow.lookahead(core, item.retreated(), &lookaheads)).collect::<Vec<_>>();
                *copies[target].entry(passed).or_insert_with_key(|passed| found.push((target, passed.clone())))
            });
        }
        if found.len() > MAX_CANONICAL_STATES {
            return Err(TooLarge { states: MAX_CANONICAL_STATES });
        }
        let mut state = cores[core].clone();
        state.targets_mut().for_each(|target| *target = copy_of[target]);
        states.push(state);
    }
    Ok(states)
}

fn successor(state: &State, symbol: Symbol) -> StateId {
    state.successor(symbol).expect("a state has a transition on each symbol after a dot")
}
