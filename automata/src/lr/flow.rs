//! How lookaheads pass from the kernel of an LR(0) state to the kernels of its successors.
//!
//! Take the kernel item `S -> a • A B`, with `B -> b | ε`. The items of `A` that it predicts always have `b`. As `B` can
//! be empty, they also have whatever the kernel item has.

use super::{ItemId, Items, State};
use crate::analysis::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::graph::propagate;
use crate::ids::{Id, IdVec, StateId, TokenId};
use crate::set::TokenSet;
use std::cell::OnceCell;

/// Where the lookahead of an item comes from: `always_follows` and `follow_kernel_items` in Denny and Malloy.
#[derive(Clone, Default)]
pub(super) struct Source {
    /// The tokens that it has however the state was reached.
    pub always: TokenSet,
    /// The kernel items, by index, whose lookaheads it also has.
    pub kernel: Vec<usize>,
}

pub(super) struct Flow<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    items: &'a Items,
    cores: &'a IdVec<StateId, State>,
    /// For each state that was asked about: a source for each kernel item, then one for each goto.
    sources: IdVec<StateId, OnceCell<Vec<Source>>>,
}

impl<'a> Flow<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, items: &'a Items, cores: &'a IdVec<StateId, State>) -> Self {
        Flow { grammar, sets, items, cores, sources: IdVec::filled(OnceCell::new(), cores.len()) }
    }

    /// Where the lookahead of `item` in `core` comes from.
    pub fn source(&self, core: StateId, item: ItemId) -> &Source {
        let state = &self.cores[core];
        let index = match self.items.lhs(item) {
            Some(rule) if self.items.dot(item) == 0 => state.kernel.len() + state.goto_index(rule),
            _ => state.kernel_index(item),
        };
        &self.sources[core].get_or_init(|| self.sources_of(state))[index]
    }

    /// The lookahead of `item` in `core`, given those of the kernel.
    pub fn lookahead(&self, core: StateId, item: ItemId, kernel: &[TokenSet]) -> TokenSet {
        let source = self.source(core, item);
        let mut lookahead = source.always.clone();
        for &index in &source.kernel {
            lookahead.union_with(&kernel[index]);
        }
        lookahead
    }

    fn sources_of(&self, state: &State) -> Vec<Source> {
        // A kernel item's lookahead is traced as a made-up token, numbered after the real ones.
        let token_count = self.grammar.tokens.len();
        let mut follows = vec![TokenSet::new(); state.gotos.len()];
        let mut includes = vec![Vec::new(); state.gotos.len()];
        for (index, item) in self.items.closure(self.grammar, &state.kernel).into_iter().enumerate() {
            let Some(Symbol::Rule(rule)) = self.items.next(item) else { continue };
            let (goto, after) = (state.goto_index(rule), self.items.rest(self.grammar, item.advanced()));
            follows[goto].union_with(&self.sets.first_of(after));
            if self.sets.is_nullable(after) {
                match self.items.lhs(item) {
                    None => _ = follows[goto].insert(TokenId::END),
                    Some(_) if index < state.kernel.len() => {
                        _ = follows[goto].insert(TokenId::new(token_count + index))
                    }
                    Some(lhs) => includes[goto].push(state.goto_index(lhs) as u32),
                }
            }
        }
        propagate(&includes, &mut follows);

        let own = (0..state.kernel.len()).map(|index| Source { always: TokenSet::new(), kernel: vec![index] });
        let predicted = follows.into_iter().map(|mut always| {
            let traced = |&index: &usize| always.contains(TokenId::new(token_count + index));
            let kernel = (0..state.kernel.len()).filter(traced).collect::<Vec<_>>();
            for &index in &kernel {
                always.remove(TokenId::new(token_count + index));
            }
            Source { always, kernel }
        });
        own.chain(predicted).collect::<Vec<_>>()
    }
}
