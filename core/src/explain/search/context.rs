//! Readings that share a prefix but go on differently: the nonunifying counterexamples of Isradisaikul and Myers.

use super::derivation::Builder;
use super::{Clash, Derivation, Reading, Searcher, Step};
use crate::grammar::Symbol;
use crate::ids::{StateId, TokenId};
use crate::lr::{ItemId, Witness};
use crate::set::IdSet;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

/// How many states are tried as the one in which a fragment begins.
const MAX_FLOORS: usize = 8;

impl Searcher<'_> {
    /// `item`, and the items around it out to the start, such that the stack is `path` and `token` can come next.
    /// Of those, it takes the ones that expect the least.
    pub(super) fn spine(&self, path: &[StateId], item: ItemId, token: TokenId) -> Option<Vec<ItemId>> {
        let lacks_token = !self.sets.can_start(self.automaton.items.rest(self.grammar, item), token);
        self.outwards(path, item, token, lacks_token)
    }

    fn outwards(&self, path: &[StateId], item: ItemId, token: TokenId, lacks_token: bool) -> Option<Vec<ItemId>> {
        let (items, states) = (&self.automaton.items, &self.automaton.states);
        // An item, where in the path it is, whether the token has yet to come after it, and the entry that it contains.
        let mut entries = vec![(item, path.len() - 1, lacks_token, None)];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let mut seen = HashSet::new();
        while let Some(Reverse((cost, index))) = queue.pop() {
            let (item, position, lacks_token, _) = entries[index];
            let Some(rule) = items.lhs(item) else {
                if lacks_token && token != TokenId::END {
                    continue;
                }
                let inwards = std::iter::successors(Some(index), |&index| entries[index].3);
                let mut spine = inwards.map(|index| entries[index].0).collect::<Vec<_>>();
                spine.reverse();
                return Some(spine);
            };
            let start = position - items.dot(item);
            if !seen.insert((start, rule, lacks_token)) {
                continue;
            }
            for &after in &states[states[path[start]].goto(rule)?].kernel {
                let rest = items.rest(self.grammar, after);
                let still_lacks = lacks_token && !self.sets.can_start(rest, token);
                if !still_lacks || self.sets.is_nullable(rest) {
                    queue.push(Reverse((cost + 1 + 4 * rest.len(), entries.len())));
                    entries.push((after.retreated(), start, still_lacks, Some(index)));
                }
            }
        }
        None
    }

    /// The index of an entry point, and symbols that it derives with the leaves of an ambiguity's `fragment` among them.
    pub fn surround(&self, clash: Clash, fragment: &Derivation) -> Option<(usize, Vec<Symbol>)> {
        let (automaton, leaves, dot) = (self.automaton, fragment.leaves(), fragment.dot());
        let &Step::Node(root) = fragment.steps.first()? else { return None };
        let mut floors = IdSet::from_iter([clash.state]);
        for &symbol in leaves[..dot].iter().rev() {
            let mut lower = IdSet::new();
            for state in floors.iter().filter(|&state| automaton.symbol_before(state) == Some(symbol)) {
                lower.extend(automaton.predecessors(state).iter().copied());
            }
            floors = lower;
        }
        let (production, lacks_token) = (&self.grammar.productions[root], dot == leaves.len());
        let need = lacks_token.then(|| (automaton.items.first(root), clash.token));
        let floors = floors.iter().filter(|&state| automaton.states[state].goto(production.lhs).is_some());
        let mut path = floors.take(MAX_FLOORS).find_map(|floor| match self.witnesses.find(floor, need.as_slice()) {
            Witness::Path(path) => Some(path),
            Witness::Impossible | Witness::Undecided => None,
        })?;
        let (entry, start) = (automaton.starts.iter().position(|&start| start == path[0])?, path.len() - 1);
        for &symbol in &production.rhs {
            path.push(automaton.states[path[path.len() - 1]].successor(symbol)?);
        }
        let spine = self.outwards(&path, automaton.items.last(self.grammar, root), clash.token, lacks_token)?;
        let mut symbols = self.derive(&spine, clash.token, lacks_token).leaves();
        symbols.splice(start..start + production.rhs.len(), leaves);
        Some((entry, symbols))
    }

    /// The fragments leave out the outer items that the spines share.
    pub(super) fn readings(&self, spines: [Vec<ItemId>; 2], token: TokenId) -> [Reading; 2] {
        let shared = spines[0].iter().rev().zip(spines[1].iter().rev()).take_while(|(one, other)| one == other).count();
        let beyond_token = |spine: &Vec<ItemId>| {
            let rests = spine
                .iter()
                .enumerate()
                .map(|(index, &item)| &self.automaton.items.rest(self.grammar, item)[index.min(1)..]);
            rests.skip_while(|rest| !self.sets.can_start(rest, token)).skip(1).count()
        };
        let left_out = match token {
            TokenId::END => shared,
            _ => spines.iter().map(beyond_token).fold(shared, usize::min),
        };
        spines.map(|spine| self.reading(spine, left_out, token))
    }

    /// The reading of `spine`. Its fragment lacks the `left_out` outermost items.
    pub(super) fn reading(&self, spine: Vec<ItemId>, left_out: usize, token: TokenId) -> Reading {
        let fragment = self.derive(&spine[..(spine.len() - left_out).max(1)], token, true);
        Reading { fragment, whole: Some(self.derive(&spine, token, true)), spine }
    }

    fn derive(&self, spine: &[ItemId], token: TokenId, leads_with_token: bool) -> Derivation {
        let mut builder = Builder::new(self.grammar, &self.automaton.items, spine[0]);
        let mut has_token = !leads_with_token || builder.lead_with(self.sets, token);
        for &item in &spine[1..] {
            builder.nest_in(item);
            has_token = has_token || builder.lead_with(self.sets, token);
        }
        builder.finish()
    }
}
