//! A grammar's productions, and what messages and repair need to know of its symbols.

use super::{Writer, messages, words};
use crate::analysis::{Sets, TreeSize, least_trees};
use crate::grammar::{Grammar, Rule, Symbol, Token};
use crate::ids::TokenId;
use crate::notation::Matcher;
use std::collections::BTreeMap;

/// The argument of the runtime's `GrammarTables::new`.
pub fn grammar(grammar: &Grammar) -> Vec<u8> {
    let Grammar { header, tokens, rules, productions, entries, .. } = grammar;
    let mut out = Writer::default();
    let has_skips = !grammar.skips.is_empty() || header.external.is_some();
    out.words([header.max_depth, header.max_work.map_or(0, |(steps, _)| steps), has_skips.into()]);
    out.words(entries.iter().map(|rule| rule.0));
    out.words(productions.iter().flat_map(|production| [production.lhs.0, production.rhs.len() as u32]));
    out.lists(productions.iter().map(|production| words(production.rhs.iter().map(encode))));
    let effects = productions.iter().map(|production| u8::from(production.effect.is_some()));
    out.section(&Vec::from_iter(grammar.first_effect().map(|_| effects).into_iter().flatten()));

    out.lists(tokens.iter().map(|token| token.name.clone().into_bytes()));
    out.lists(tokens.enumerate().map(|(id, token)| label(id, token).into_bytes()));
    let mut listed = grammar.used_tokens().filter(|&token| token != TokenId::ERROR).collect::<Vec<_>>();
    listed.sort_by_key(|&token| (token == TokenId::END, &tokens[token].name));
    out.words(listed.iter().map(|token| token.0));

    // Messages name a helper by a rule that it was written in.
    let mut users = BTreeMap::new();
    for (id, rule) in rules.enumerate().filter(|(_, rule)| !rule.is_helper()) {
        users.entry(rule.written_in).or_insert(id);
    }
    let owner = |rule: &Rule| rule.is_helper().then(|| users.get(&rule.written_in).copied().unwrap_or(entries[0]));
    let trees = least_trees(grammar);
    out.words(rules.enumerate().flat_map(|(id, rule)| {
        let (length, production) = match trees[id] {
            Some((TreeSize { errors: 0, tokens, .. }, production)) => (tokens, production.0),
            _ => (u32::MAX, 0),
        };
        [owner(rule).map_or(0, |owner| owner.0 + 1) << 1 | u32::from(rule.is_transparent), length, production]
    }));
    out.lists(rules.iter().map(|rule| rule.name.clone().into_bytes()));
    out.lists(rules.iter().map(|rule| words(rule.productions.iter().map(|production| production.0))));
    let sets = productions.iter().any(|production| production.recovers()).then(|| Sets::new(grammar));
    let firsts = sets.iter().flat_map(|sets| sets.first.iter());
    out.section(&Vec::from_iter(firsts.map(|first| u8::from(first.contains(TokenId::ERROR)))));
    messages::write(grammar, &mut out);
    let skips = grammar.skips.iter().filter(|_| grammar.skips.iter().any(|skip| skip.name.is_some()));
    out.lists(skips.map(|skip| skip.name.as_ref().map(|name| name.written()).unwrap_or_default().into_bytes()));
    out.bytes
}

pub(super) fn encode(symbol: &Symbol) -> u32 {
    match *symbol {
        Symbol::Token(token) => token.0 << 1,
        Symbol::Rule(rule) => rule.0 << 1 | 1,
    }
}

/// What a message calls the token.
fn label(id: TokenId, token: &Token) -> String {
    if let Some(display) = &token.display {
        return display.clone();
    }
    if let Some(Matcher::Layout(layout)) = &token.matcher {
        return layout.label().to_owned();
    }
    if let Some(Matcher::Literal(literal)) = &token.matcher {
        if literal.bytes == b" " {
            return "a space".to_owned();
        }
        let mut text = String::new();
        for chunk in literal.bytes.utf8_chunks() {
            for c in chunk.valid().chars() {
                if matches!(c, '"' | '\'' | '\\') { text.push(c) } else { text.extend(c.escape_debug()) }
            }
            text.extend(chunk.invalid().escape_ascii().map(char::from));
        }
        return format!("`{text}`");
    }
    // In `extern token`, a literal is only a name.
    match messages::spelling(token) {
        Some(text) => format!("`{}`", String::from_utf8_lossy(text)),
        None if id == TokenId::END => "end of input".to_owned(),
        None => token.name.clone(),
    }
}
