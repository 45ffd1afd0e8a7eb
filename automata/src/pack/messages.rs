//! What parse errors need to know of a grammar, beyond its names.

use super::{Writer, words};
use crate::analysis::Sets;
use crate::grammar::{Grammar, RuleKind, Symbol, Token};
use crate::graph::propagate;
use crate::ids::{Id, IdVec, ProductionId, RuleId, TokenId};
use crate::notation::Matcher;
use crate::set::{RuleSet, TokenSet};
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

pub(super) fn write(grammar: &Grammar, out: &mut Writer) {
    let sets = Sets::without_recovery(grammar);
    let displayed = displayed_sets(grammar, &sets);
    out.lists(displayed.iter().map(|(_, rule, tokens)| {
        words([rule.map_or(0, |rule| rule.0 + 1)].into_iter().chain(tokens.iter().map(|token| token.0)))
    }));
    out.lists(displayed.iter().map(|(name, ..)| name.as_bytes().to_vec()));

    let with_errors = grammar.tokens.iter().rposition(|token| token.error.is_some()).map_or(0, |last| last + 1);
    out.lists(
        grammar.tokens.iter().take(with_errors).map(|token| token.error.clone().unwrap_or_default().into_bytes()),
    );
    out.words(ranks(grammar, &sets).into_vec());

    let (pairs, mut roles) = (brackets(grammar), vec![0; grammar.tokens.len()]);
    for &[opening, closing] in &pairs {
        (roles[opening.index()], roles[closing.index()]) = (1, 2);
    }
    out.section(&roles);
    out.words(pairs.iter().flatten().map(|token| token.0));

    let hints = hints(grammar);
    out.lists(hints.iter().map(|&(id, position, _)| {
        let first = sets.first_of(&grammar.productions[id].rhs[position..=position]);
        words([id.0, position as u32].into_iter().chain(first.iter().map(|token| token.0)))
    }));
    out.lists(hints.iter().map(|(.., text)| text.as_bytes().to_vec()));
}

/// Each `#[help]`, with its production and position. A rule's come before those of the rules that start with it.
pub(super) fn hints(grammar: &Grammar) -> Vec<(ProductionId, usize, &str)> {
    let mut hints = Vec::new();
    for (id, production) in grammar.productions.enumerate().filter(|(_, production)| !production.recovers()) {
        hints.extend(production.helps.iter().map(|(position, text)| (id, *position, text.as_str())));
    }
    if hints.len() > 1 {
        let (sets, mut edges) = (Sets::new(grammar), vec![Vec::new(); grammar.rules.len()]);
        for production in grammar.productions.iter() {
            edges[production.lhs.index()]
                .extend(sets.leading(&production.rhs).iter().filter_map(|first| Some(first.rule()?.0)));
        }
        let mut corners = Vec::from_iter(grammar.rules.ids().map(|rule| RuleSet::from_iter([rule])));
        propagate(&edges, &mut corners);
        hints.sort_by_key(|&(id, ..)| corners[grammar.productions[id].lhs.index()].len());
    }
    hints
}

/// The rules with `#[display]` and their FIRST sets, the largest first; then the levels that have one.
fn displayed_sets<'g>(grammar: &'g Grammar, sets: &Sets) -> Vec<(&'g str, Option<RuleId>, TokenSet)> {
    let of_rule = |id| Some((grammar.rules[id].display.as_deref()?, Some(id), sets.first[id].clone()));
    let mut displayed = grammar.rules.ids().filter_map(of_rule).collect::<Vec<_>>();
    displayed.sort_by_key(|(.., tokens)| Reverse(tokens.len()));
    for (id, level) in grammar.levels.enumerate() {
        let members = || grammar.used_tokens().filter(|&token| grammar.tokens[token].level == Some(id)).collect();
        displayed.extend(level.attributes.display.as_deref().map(|name| (name, None, members())));
    }
    displayed
}

/// For each token, how many rules it can start, or make longer once they are complete. A token that only ends a
/// construct, such as `)` or `then`, has none. Optionals and lists count as one, since algorithms shape them differently.
fn ranks(grammar: &Grammar, sets: &Sets) -> IdVec<TokenId, u32> {
    let mut extenders = vec![TokenSet::new(); grammar.rules.len()];
    let mut ends_with = vec![Vec::new(); grammar.rules.len()];
    for (rule, own) in grammar.rules.ids().zip(&mut extenders) {
        let productions = || grammar.productions_of(rule).map(|(_, each)| each).filter(|each| sets.counts(each));
        let whole = HashSet::<_>::from_iter(productions().map(|production| &production.rhs[..]));
        for production in productions() {
            let rhs = &production.rhs[..];
            for dot in 1..rhs.len() {
                if whole.contains(&rhs[..dot])
                    || (dot == 1 && production.starts_with_lhs())
                    || sets.is_nullable(&rhs[dot..])
                {
                    own.union_with(&sets.first_of(&rhs[dot..]));
                }
            }
            let last = (0..rhs.len()).rev().take_while(|&at| sets.is_nullable(&rhs[at + 1..]));
            ends_with[rule.index()].extend(last.filter_map(|at| Some(rhs[at].rule()?.0)));
        }
    }
    propagate(&ends_with, &mut extenders);

    let (mut ranks, mut in_forms) = (IdVec::filled(0, grammar.tokens.len()), TokenSet::new());
    for (id, mut tokens) in grammar.rules.ids().zip(extenders) {
        tokens.union_with(&sets.first[id]);
        match grammar.rules[id].kind {
            RuleKind::User => tokens.iter().for_each(|token| ranks[token] += 1),
            RuleKind::Group => {}
            _ => _ = in_forms.union_with(&tokens),
        }
    }
    in_forms.iter().for_each(|token| ranks[token] += 1);
    ranks
}

/// The text of a literal, or with `extern token` the name in quotes.
pub(super) fn spelling(token: &Token) -> Option<&[u8]> {
    if let Some(Matcher::Literal(literal)) = &token.matcher {
        return Some(&literal.bytes);
    }
    ['"', '\''].iter().find_map(|&quote| token.name.strip_prefix(quote)?.strip_suffix(quote)).map(str::as_bytes)
}

/// The pairs of `brackets`, the three usual ones, and others like them that a production has, such as `${` and `}`.
fn brackets(grammar: &Grammar) -> BTreeSet<[TokenId; 2]> {
    let text = |token: TokenId| spelling(&grammar.tokens[token]).unwrap_or_default();
    let roles = |token: TokenId| grammar.tokens[token].roles;
    let (mut opening, mut closing) = (TokenSet::new(), TokenSet::new());
    for token in grammar.used_tokens() {
        match (roles(token), text(token)) {
            (roles, _) if roles.opens => _ = opening.insert(token),
            (roles, _) if roles.closes => _ = closing.insert(token),
            (_, [b')' | b']' | b'}', .., b'(' | b'[' | b'{']) => {}
            (_, [.., b'(' | b'[' | b'{']) => _ = opening.insert(token),
            (_, [b')' | b']' | b'}', ..]) => _ = closing.insert(token),
            _ => {}
        }
    }
    let mut pairs = BTreeSet::new();
    for production in grammar.productions.iter() {
        let mut open = Vec::new();
        for token in production.rhs.iter().filter_map(|symbol: &Symbol| symbol.token()) {
            open.extend(opening.contains(token).then_some(token));
            pairs.extend(open.pop_if(|_| closing.contains(token)).map(|opening| [opening, token]));
        }
    }
    for pair @ [one, other] in opening.iter().flat_map(|one| closing.iter().map(move |other| [one, other])) {
        let is_usual = matches!((text(one), text(other)), (b"(", b")") | (b"[", b"]") | (b"{", b"}"));
        if is_usual || (roles(one).opens && roles(other).closes) {
            pairs.insert(pair);
        }
    }
    pairs
}
