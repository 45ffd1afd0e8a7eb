//! Least numbers of tokens, which steer the searches. No text has `error`, or more than [`MAX_TOKENS`].

use super::MAX_TOKENS;
use crate::analysis::plainest_trees;
use crate::grammar::{Grammar, Symbol, Token};
use crate::ids::{Id, IdVec, ProductionId, RuleId, StateId, TokenId};
use crate::lr::Automaton;
use crate::notation::{Matcher, Mode};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

const TOO_LONG: usize = MAX_TOKENS + 1;

pub(super) struct Lengths {
    /// Each rule's shortest text: its length, and the production that it starts from.
    shortest: IdVec<RuleId, (usize, Option<ProductionId>)>,
    /// The length of the shortest text that leads to each state.
    pub before: IdVec<StateId, usize>,
    /// The length of the shortest text after each rule.
    pub after: IdVec<RuleId, usize>,
    /// Each rule's productions that are worth trying, the one of its shortest text first.
    pub choices: IdVec<RuleId, Vec<ProductionId>>,
}

impl Lengths {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let shortest = plainest_trees(grammar).into_vec().into_iter().map(|tree| match tree {
            Some((size, id)) if size.errors == 0 => (TOO_LONG.min(size.tokens as usize), Some(id)),
            _ => (TOO_LONG, None),
        });
        let mut lengths =
            Lengths { shortest: shortest.collect(), before: IdVec::new(), after: IdVec::new(), choices: IdVec::new() };
        lengths.before = distances(automaton.states.len(), &automaton.starts, |state: StateId, reach| {
            for &(rule, target) in &automaton.states[state].gotos {
                reach(target, lengths.shortest[rule].0);
            }
            for &(token, target) in &automaton.states[state].shifts {
                reach(target, if token.0 == TokenId::ERROR.0 { TOO_LONG } else { 1 });
            }
        });
        lengths.after = distances(grammar.rules.len(), &grammar.entries, |rule: RuleId, reach| {
            for (_, production) in grammar.productions_of(rule) {
                for (position, symbol) in production.rhs.iter().enumerate() {
                    if let Symbol::Rule(inner) = *symbol {
                        reach(inner, lengths.of(&production.rhs[position + 1..]));
                    }
                }
            }
        });
        lengths.choices = lengths.distinct_productions(grammar);
        lengths
    }

    /// The length of the shortest text of `symbols`.
    pub fn of(&self, symbols: &[Symbol]) -> usize {
        let mut length = 0;
        for symbol in symbols {
            length += match *symbol {
                Symbol::Token(TokenId::END) => 0,
                Symbol::Token(TokenId::ERROR) => TOO_LONG,
                Symbol::Token(_) => 1,
                Symbol::Rule(rule) => self.shortest[rule].0,
            };
        }
        length
    }

    /// The shortest text of `symbols`, which is not too long.
    pub fn text(&self, grammar: &Grammar, symbols: &[Symbol]) -> Vec<TokenId> {
        let (mut pending, mut text) = (symbols.to_vec(), Vec::new());
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(TokenId::END) => {}
                Symbol::Token(token) => text.push(token),
                Symbol::Rule(rule) => {
                    if let (1.., Some(id)) = self.shortest[rule] {
                        pending.extend_from_slice(&grammar.productions[id].rhs);
                    }
                }
            }
        }
        text.reverse();
        text
    }

    /// Of a rule's lone tokens that appear nowhere else, such as hundreds of keywords, one stands for all.
    fn distinct_productions(&self, grammar: &Grammar) -> IdVec<RuleId, Vec<ProductionId>> {
        let mut uses: IdVec<TokenId, usize> = IdVec::filled(0, grammar.tokens.len());
        for symbol in grammar.productions.iter().flat_map(|production| &production.rhs) {
            if let Symbol::Token(token) = *symbol {
                uses[token] += 1;
            }
        }
        let of_rule = |rule: RuleId| {
            let mut choices = grammar.rules[rule].productions.clone();
            choices.sort_by_key(|&id| Some(id) != self.shortest[rule].1);
            let mut kinds = HashSet::new();
            choices.retain(|&id| {
                let production = &grammar.productions[id];
                match production.rhs[..] {
                    [Symbol::Token(token)] if uses[token] == 1 && token != TokenId::ERROR => {
                        let Token { matcher, mode, level, .. } = &grammar.tokens[token];
                        // A contextual keyword and the pattern that it hides are not like the others.
                        *mode != Mode::Reserved
                            || matches!(matcher, Some(Matcher::Pattern(_)))
                            || kinds.insert((level, production.level, production.prefer))
                    }
                    _ => self.of(&production.rhs) < TOO_LONG,
                }
            });
            choices
        };
        grammar.rules.ids().map(of_rule).collect()
    }
}

/// Dijkstra's algorithm. `edges` calls its second argument with each successor and the way's length.
fn distances<I: Id>(count: usize, sources: &[I], edges: impl Fn(I, &mut dyn FnMut(I, usize))) -> IdVec<I, usize> {
    let mut distances = IdVec::filled(TOO_LONG, count);
    let mut queue = BinaryHeap::new();
    for &source in sources {
        distances[source] = 0;
        queue.push(Reverse((0, source)));
    }
    while let Some(Reverse((distance, node))) = queue.pop() {
        if distance == distances[node] {
            edges(node, &mut |next, length| {
                if distance + length < distances[next] {
                    distances[next] = distance + length;
                    queue.push(Reverse((distance + length, next)));
                }
            });
        }
    }
    distances
}
