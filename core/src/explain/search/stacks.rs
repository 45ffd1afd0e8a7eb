//! What may lie under a conflict on the parser's stack.
//!
//! A search does not guess the states below one by one. It names the symbols, and keeps the set of all the states from
//! which those symbols lead to the conflict. The hundreds of places where an expression can start are then one case.

use crate::grammar::Symbol;
use crate::ids::{IdVec, RuleId, StateId, id};
use crate::lr::{Automaton, ItemId};
use crate::set::TokenSet;
use std::collections::HashMap;
use std::rc::Rc;

id! {
    /// A set of states.
    Floor
}

impl Floor {
    /// The states of the conflict itself.
    pub const TOP: Floor = Floor(0);
}

/// How a rule that begins on some floor can be used.
pub(super) struct Uses {
    /// The items that expect it.
    pub items: Vec<ItemId>,
    pub follow: TokenSet,
}

struct FloorData {
    states: Vec<StateId>,
    below: HashMap<Symbol, Option<Floor>>,
    uses: HashMap<RuleId, Rc<Uses>>,
}

pub(super) struct Stacks<'a> {
    automaton: &'a Automaton,
    floors: IdVec<Floor, FloorData>,
    by_states: HashMap<Vec<StateId>, Floor>,
    /// How many states were looked at, for callers that count steps.
    pub work: usize,
}

impl<'a> Stacks<'a> {
    /// `top` becomes [`Floor::TOP`].
    pub fn new(automaton: &'a Automaton, top: Vec<StateId>) -> Self {
        let mut stacks = Stacks { automaton, floors: IdVec::new(), by_states: HashMap::new(), work: 0 };
        stacks.floor(top);
        stacks
    }

    /// The ID of this set of states, which are in order.
    pub fn floor(&mut self, states: Vec<StateId>) -> Floor {
        *self.by_states.entry(states).or_insert_with_key(|states| {
            self.floors.push(FloorData { states: states.clone(), below: HashMap::new(), uses: HashMap::new() })
        })
    }

    /// The states from which `symbols` lead to one of `floor`.
    pub fn below(&mut self, floor: Floor, symbols: &[Symbol]) -> Option<Floor> {
        symbols.iter().rev().try_fold(floor, |floor, &symbol| {
            if let Some(&known) = self.floors[floor].below.get(&symbol) {
                return known;
            }
            let entered =
                self.floors[floor].states.iter().filter(|&&state| self.automaton.symbol_before(state) == Some(symbol));
            let mut states = entered.flat_map(|&state| self.automaton.predecessors(state)).copied().collect::<Vec<_>>();
            self.work += states.len() + self.floors[floor].states.len();
            states.sort_unstable();
            states.dedup();
            let below = (!states.is_empty()).then(|| self.floor(states));
            self.floors[floor].below.insert(symbol, below);
            below
        })
    }

    /// The items that expect `rule` on `floor`, and the tokens that can follow it there.
    pub fn uses(&mut self, floor: Floor, rule: RuleId) -> Rc<Uses> {
        let FloorData { states, uses, .. } = &mut self.floors[floor];
        let uses = uses.entry(rule).or_insert_with(|| {
            let (mut items, mut follow) = (Vec::new(), TokenSet::new());
            for state in states.iter().map(|&state| &self.automaton.states[state]) {
                if let (Some(target), Some(own)) = (state.goto(rule), state.follow(rule)) {
                    items.extend(self.automaton.states[target].kernel.iter().map(|item| item.retreated()));
                    follow.union_with(own);
                }
            }
            self.work += states.len() + items.len();
            items.sort_unstable();
            items.dedup();
            Rc::new(Uses { items, follow })
        });
        Rc::clone(uses)
    }
}
