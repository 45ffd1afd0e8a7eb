//! Each rule's shortest sentence: Knuth, "A generalization of Dijkstra's algorithm" (1977).

use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What is in a derivation tree. Trees compare by these counts in turn, and the counts saturate.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TreeSize {
    /// Uses of `error`.
    pub errors: u32,
    pub tokens: u32,
    /// Keywords that are a whole production, as those that may be names are. Only [`plainest_trees`] counts them.
    pub keywords: u32,
    pub nodes: u32,
}

/// The size of each rule's least tree, and the production at its root. An unproductive rule has none.
pub fn least_trees(grammar: &Grammar) -> IdVec<RuleId, Option<(TreeSize, ProductionId)>> {
    trees(grammar, false)
}

/// As [`least_trees`], but with a plain name where a keyword could be one too.
pub fn plainest_trees(grammar: &Grammar) -> IdVec<RuleId, Option<(TreeSize, ProductionId)>> {
    trees(grammar, true)
}

fn trees(grammar: &Grammar, counts_keywords: bool) -> IdVec<RuleId, Option<(TreeSize, ProductionId)>> {
    let mut uses: IdVec<RuleId, Vec<ProductionId>> = IdVec::filled(Vec::new(), grammar.rules.len());
    // For each production: its size so far, and how many of its rules have no tree yet.
    let mut partial: IdVec<ProductionId, (TreeSize, usize)> = IdVec::new();
    let mut ready = BinaryHeap::new();
    for (id, production) in grammar.productions.enumerate() {
        let keywords = u32::from(counts_keywords && grammar.is_lone_keyword(id));
        let (mut size, mut missing) = (TreeSize { errors: 0, tokens: 0, keywords, nodes: 1 }, 0);
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Token(TokenId::ERROR) => size.errors += 1,
                Symbol::Token(_) => size.tokens += 1,
                Symbol::Rule(rule) => {
                    uses[rule].push(id);
                    missing += 1;
                }
            }
        }
        partial.push((size, missing));
        if missing == 0 {
            ready.push(Reverse((size, id)));
        }
    }
    let mut trees = IdVec::filled(None, grammar.rules.len());
    while let Some(Reverse((size, id))) = ready.pop() {
        let rule = grammar.productions[id].lhs;
        if trees[rule].is_some() {
            continue;
        }
        trees[rule] = Some((size, id));
        for &user in &uses[rule] {
            let (total, missing) = &mut partial[user];
            total.errors = total.errors.saturating_add(size.errors);
            total.tokens = total.tokens.saturating_add(size.tokens);
            total.keywords = total.keywords.saturating_add(size.keywords);
            total.nodes = total.nodes.saturating_add(size.nodes);
            *missing -= 1;
            if *missing == 0 {
                ready.push(Reverse((*total, user)));
            }
        }
    }
    trees
}
