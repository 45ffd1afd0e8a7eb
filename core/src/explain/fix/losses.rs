//! Looks for a sentence that a choice between readings makes the parser reject.
//!
//! Choosing is only harmless if each text that needed the losing reading has another tree. That is undecidable, so
//! this tries a fixed sample of short sentences.

use crate::check::{Checked, Predictive};
use crate::explain::search::{Derivation, Shortest, Step};
use crate::grammar::{Grammar, Symbol};
use crate::ids::TokenId;
use crate::ll::Table;
use crate::lr::{Action, Automaton};

const SAMPLES: usize = 300;
/// A sample is this many random expansions at most, and the shortest text for what is left.
const MAX_EXPANSIONS: usize = 12;
const MAX_TOKENS: usize = 30;

/// The shortest sample that `after` rejects for a reason that `before` did not have.
pub(super) fn rejected_sentence(before: &Checked, after: &Checked) -> Option<Vec<TokenId>> {
    let grammar = &before.grammar;
    let new_id = |token: TokenId| {
        after.grammar.tokens.ids().find(|&id| after.grammar.tokens[id].name == grammar.tokens[token].name)
    };
    let shortest = Shortest::new(grammar);
    // Knuth's linear congruential generator.
    let mut seed = 0u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) as usize % bound
    };
    let mut lost: Option<Vec<TokenId>> = None;
    for sample in 0..SAMPLES {
        let entry = sample % grammar.entries.len();
        let mut symbols = vec![Symbol::Rule(grammar.entries[entry])];
        for _ in 0..=below(MAX_EXPANSIONS) {
            let rules =
                symbols.iter().enumerate().filter_map(|(at, symbol)| Some((at, symbol.rule()?))).collect::<Vec<_>>();
            let Some(&(at, rule)) = rules.get(below(rules.len().max(1))) else { break };
            let productions = &grammar.rules[rule].productions;
            let rhs = &grammar.productions[productions[below(productions.len())]].rhs;
            symbols = [&symbols[..at], rhs, &symbols[at + 1..]].concat();
        }
        let form = Derivation { steps: symbols.into_iter().map(Step::Leaf).collect::<Vec<_>>() };
        let limit = lost.as_ref().map_or(MAX_TOKENS, Vec::len);
        let Some(tokens) = shortest.tokens(&form).filter(|tokens| tokens.len() < limit) else { continue };
        let renumbered: Vec<TokenId> = tokens.iter().map(|&token| new_id(token)).collect::<Option<_>>()?;
        if rejects(after, entry, &renumbered) && !rejects(before, entry, &tokens) {
            lost = Some(tokens);
        }
    }
    lost
}

/// Whether the parser surely rejects `tokens`: it stops before it meets any conflict.
fn rejects(checked: &Checked, entry: usize, tokens: &[TokenId]) -> bool {
    match (&checked.ll, &checked.automaton) {
        (Some(Predictive { grammar, table }), _) => {
            table.climbed.is_empty()
                && table.left_recursion.is_empty()
                && rejects_top_down(grammar, table, entry, tokens)
        }
        (None, Some(automaton)) => rejects_bottom_up(&checked.grammar, automaton, entry, tokens),
        (None, None) => false,
    }
}

/// Bounds a run, since empty rules can make a tree of any size.
const MAX_MOVES: usize = 5_000;

fn rejects_bottom_up(grammar: &Grammar, automaton: &Automaton, entry: usize, tokens: &[TokenId]) -> bool {
    let (mut stack, mut position) = (vec![automaton.starts[entry]], 0);
    for _ in 0..MAX_MOVES {
        let (top, token) = (stack[stack.len() - 1], tokens.get(position).copied().unwrap_or(TokenId::END));
        match automaton.cell(top, token)[..] {
            // An error from `nonassoc` is one that the user asked for.
            [] => return !automaton.is_resolved(top, token),
            [Action::Shift(target)] => {
                stack.push(target);
                position += 1;
            }
            [Action::Reduce(id)] => {
                let production = &grammar.productions[id];
                stack.truncate(stack.len() - production.rhs.len());
                stack.extend(automaton.states[stack[stack.len() - 1]].goto(production.lhs));
            }
            _ => return false,
        }
    }
    false
}

fn rejects_top_down(grammar: &Grammar, table: &Table, entry: usize, tokens: &[TokenId]) -> bool {
    let (mut stack, mut position) = (vec![Symbol::Rule(grammar.entries[entry])], 0);
    for _ in 0..MAX_MOVES {
        let token = tokens.get(position).copied().unwrap_or(TokenId::END);
        match stack.pop() {
            None => return token != TokenId::END,
            Some(Symbol::Token(expected)) if expected == token => position += 1,
            Some(Symbol::Token(_)) => return true,
            Some(Symbol::Rule(rule)) => match table.cell(rule, token)[..] {
                [production] => stack.extend(grammar.productions[production].rhs.iter().rev().copied()),
                ref others => return others.is_empty(),
            },
        }
    }
    false
}
