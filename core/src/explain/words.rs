//! Phrases that several messages share.

use crate::algorithm::Algorithm;
use crate::grammar::{Grammar, Rule, RuleKind};
use crate::ids::{RuleId, TokenId};
use crate::notation::Notation;

/// A list in a sentence names at most this many.
const MAX_LISTED: usize = 6;

/// `a`, `a and b`, `a, b and c`, or `a, b, c, d, e and 7 more`.
pub(super) fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    let mut items = items.into_iter().collect::<Vec<_>>();
    if items.len() > MAX_LISTED {
        let more = items.split_off(MAX_LISTED - 1).len();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// Its name in backticks, or "the end of input".
pub(super) fn token(grammar: &Grammar, token: TokenId) -> String {
    if token == TokenId::END { "the end of input".to_owned() } else { format!("`{}`", grammar.tokens[token].name) }
}

/// Its written name, in backticks.
pub(super) fn rule(grammar: &Grammar, rule: RuleId) -> String {
    format!("`{}`", written_name(grammar, rule))
}

/// `X*` is lowered to a helper for `X+` and a later one around it, which has the name that the user wrote.
pub(super) fn written_name(grammar: &Grammar, rule: RuleId) -> &str {
    let rule = &grammar.rules[rule];
    let is_alike = |other: &&Rule| rule.kind == RuleKind::List && other.is_helper() && other.place == rule.place;
    let mut wrappers = grammar.rules.iter().rev().filter(is_alike);
    &wrappers.find(|other| other.kind != RuleKind::List && other.kind != RuleKind::Group).unwrap_or(rule).name
}

/// Says that `what` has two trees under `root`.
pub(super) fn two_ways(grammar: &Grammar, what: &str, root: RuleId) -> String {
    match grammar.rules[root].is_helper() {
        true => format!("{what} can be read in two ways"),
        false => format!("{what} can be read as {} in two ways", rule(grammar, root)),
    }
}

/// How to ask for an algorithm.
pub(super) fn selecting(notation: Notation, algorithm: Algorithm) -> String {
    match notation {
        Notation::Rust => format!("`#[algorithm({algorithm})]`"),
        Notation::Yacc | Notation::Textbook => format!("`--algorithm {algorithm}`"),
    }
}

/// Keeps the first of each, in order.
pub(super) fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
