//! The LR(0) item sets: Knuth, "On the translation of languages from left to right" (1965).

use super::{ItemId, Items, MAX_STATES, Reduction, State, TooLarge};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{Id, IdVec, StateId};
use crate::set::{RuleSet, TokenSet};

/// Bounds the time and memory for automata with few states that are each huge.
const MAX_ITEMS: usize = 30_000_000;

/// The states of the entry points come first. No reduction has a lookahead yet.
pub(super) fn states(grammar: &Grammar, items: &Items) -> Result<IdVec<StateId, State>, TooLarge> {
    let buckets = vec![Vec::new(); (2 * items.count()).next_power_of_two()];
    let mut found = Found { states: IdVec::new(), buckets };
    for entry in 0..grammar.entries.len() {
        found.state(&[items.start(entry)]);
    }

    // Indexed by symbol: the tokens, then the rules.
    let token_count = grammar.tokens.len();
    let mut kernels: Vec<Vec<ItemId>> = vec![Vec::new(); token_count + grammar.rules.len()];
    let mut targets = vec![StateId(0); kernels.len()];
    let (kernels, targets) = (kernels.as_mut_slice(), targets.as_mut_slice());
    let mut symbols = Vec::new();
    let (mut next, mut item_count) = (0, 0);
    while next < found.states.len() {
        let id = StateId::new(next);
        let closure = items.closure(grammar, &found.states[id].kernel);
        item_count += closure.len();
        if found.states.len() > MAX_STATES || item_count > MAX_ITEMS {
            return Err(TooLarge { states: found.states.len().min(MAX_STATES) });
        }
        let (mut tokens, mut rules) = (TokenSet::new(), RuleSet::new());
        for &item in &closure {
            let (is_new, symbol) = match items.next(item) {
                Some(Symbol::Token(token)) => (tokens.insert(token), token.index()),
                Some(Symbol::Rule(rule)) => (rules.insert(rule), token_count + rule.index()),
                None => {
                    let state = &mut found.states[id];
                    match items.production(item) {
                        Some(production) => state.reductions.push(Reduction { production, lookahead: TokenSet::new() }),
                        None => state.accepts = true,
                    }
                    continue;
                }
            };
            if is_new {
                symbols.push(symbol);
            }
            kernels[symbol].push(item.advanced());
        }
        for &symbol in &symbols {
            let kernel = &mut kernels[symbol];
            if kernel.len() > 1 {
                kernel.sort_unstable();
            }
            targets[symbol] = found.state(kernel);
            kernel.clear();
        }
        symbols.clear();
        let state = &mut found.states[id];
        state.shifts = tokens.iter().map(|token| (token, targets[token.index()])).collect::<Vec<_>>();
        state.gotos = rules.iter().map(|rule| (rule, targets[token_count + rule.index()])).collect::<Vec<_>>();
        state.reductions.sort_by_key(|reduction| reduction.production);
        next += 1;
    }
    Ok(found.states)
}

/// The states so far, hashed by kernel. The standard map is several times slower when unoptimised.
struct Found {
    states: IdVec<StateId, State>,
    buckets: Vec<Vec<StateId>>,
}

impl Found {
    fn state(&mut self, kernel: &[ItemId]) -> StateId {
        let (mut hash, mut index) = (0usize, 0);
        while index < kernel.len() {
            hash = hash.wrapping_mul(1_000_003).wrapping_add(kernel[index].index());
            index += 1;
        }
        let buckets = self.buckets.as_mut_slice();
        let bucket = &mut buckets[hash & (buckets.len() - 1)];
        for &id in bucket.as_slice() {
            if self.states[id].kernel == kernel {
                return id;
            }
        }
        let core = StateId::new(self.states.len());
        bucket.push(core);
        self.states.push(State {
            core,
            kernel: kernel.to_vec(),
            shifts: Vec::new(),
            gotos: Vec::new(),
            reductions: Vec::new(),
            accepts: false,
            follows: Vec::new(),
            decided: Vec::new(),
        })
    }
}
