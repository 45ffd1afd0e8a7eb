//! The short sentences of a grammar, straight from what its notation means, and random grammars to try that on.

use crate::support::rng::Rng;
use sentential_core::notation::{Alternative, Surface, Term, TermKind};
use std::collections::{BTreeMap, BTreeSet};

const LONGEST: usize = 4;

/// Every token is one letter.
type Language = BTreeSet<String>;

pub fn language(surface: &Surface) -> Language {
    let mut rules: BTreeMap<&str, Language> =
        surface.rules.iter().map(|rule| (&*rule.name.text, Language::new())).collect();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for rule in surface.rules.iter().rev() {
            let sentences = of_alternatives(&rule.alternatives, &rules);
            grew |= rules.insert(&rule.name.text, sentences.clone()) != Some(sentences);
        }
    }
    let start = surface.rules.iter().find(|rule| rule.public).unwrap_or(&surface.rules[0]);
    rules[&*start.name.text].clone()
}

fn empty() -> Language {
    Language::from([String::new()])
}

fn concatenated(left: &Language, right: &Language) -> Language {
    let pairs = left
        .iter()
        .flat_map(|a| right.iter().filter(|b| a.len() + b.len() <= LONGEST).map(move |b| [&**a, b].concat()));
    pairs.collect()
}

fn of_alternatives(alternatives: &[Alternative], rules: &BTreeMap<&str, Language>) -> Language {
    let sequence = |alternative: &Alternative| {
        alternative.terms.iter().fold(empty(), |so_far, term| concatenated(&so_far, &of_term(term, rules)))
    };
    alternatives.iter().flat_map(sequence).collect()
}

fn of_term(term: &Term, rules: &BTreeMap<&str, Language>) -> Language {
    match &term.kind {
        // Only the grammars with `#[ignore_case]` have capitals.
        TermKind::Literal(literal) => Language::from([String::from_utf8(literal.bytes.to_ascii_lowercase()).unwrap()]),
        TermKind::Name { name, .. } => {
            rules.get(&*name.text).cloned().unwrap_or_else(|| Language::from([name.text.clone()]))
        }
        TermKind::Group(alternatives) => of_alternatives(alternatives, rules),
        TermKind::Optional { item, .. } => &of_term(item, rules) | &empty(),
        TermKind::Repeat { item, at_least_one, separator, .. } => {
            let mut list = of_term(item, rules);
            let between = separator.as_ref().map_or_else(empty, |separator| of_term(&separator.term, rules));
            let more = concatenated(&between, &list);
            for _ in 0..LONGEST {
                list = &list | &concatenated(&list, &more);
            }
            if separator.as_ref().is_some_and(|separator| separator.trailing) {
                list = &list | &concatenated(&list, &between);
            }
            if *at_least_one { list } else { &list | &empty() }
        }
        TermKind::Error | TermKind::Span => unreachable!("the random grammars have none"),
    }
}

/// In textbook notation with EBNF, or in Rust. It may have cycles, useless rules and every kind of left recursion.
pub fn random_grammar(rng: &mut Rng, rust: bool) -> String {
    let (rules, with_ebnf) = (1 + rng.below(4), rng.one_in(2));
    let mut text = if rust { "mod g;\n" } else { "" }.to_owned();
    for rule in 0..rules {
        let body = random_alternatives(rng, rules, if with_ebnf { 2 } else { 0 }, rust);
        text += &if rust { format!("R{rule}: () ::= {body};\n") } else { format!("R{rule} -> {body}\n") };
    }
    text
}

fn random_alternatives(rng: &mut Rng, rules: usize, depth: usize, rust: bool) -> String {
    let mut alternatives = Vec::new();
    for _ in 0..1 + rng.below(3) {
        let terms: Vec<_> = (0..*rng.pick(&[0, 1, 1, 2, 2, 3])).map(|_| random_term(rng, rules, depth, rust)).collect();
        let alternative = if terms.is_empty() { "ε".to_owned() } else { terms.join(" ") };
        if !alternatives.contains(&alternative) {
            alternatives.push(alternative);
        }
    }
    alternatives.join(" | ")
}

fn random_term(rng: &mut Rng, rules: usize, depth: usize, rust: bool) -> String {
    if depth > 0 && rng.one_in(5) {
        let suffixes: &[&str] =
            if rust { &["", "?", "*", "+", "* % \"a\"", "+ %% \"b\""] } else { &["", "?", "*", "+"] };
        return format!("( {} ){}", random_alternatives(rng, rules, depth - 1, rust), rng.pick(suffixes));
    }
    if rng.one_in(2) { format!("R{}", rng.below(rules)) } else { format!("\"{}\"", rng.pick(&["a", "b"])) }
}
