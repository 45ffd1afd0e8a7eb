//! The analysis of the grammars in `../textbook` equals their answers.

use crate::from_textbook;
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis::{self, Sets, Useless};
use sentential_core::grammar::{Grammar, Lists, lower};
use sentential_core::ll;
use sentential_core::lr::{Automaton, Kind};
use sentential_core::notation::Surface;
use sentential_core::set::{RuleSet, TokenSet};
use serde_json::{Value, json};
use std::fs;
use std::path::Path;

/// Each grammar's name, surface and answers.
pub fn cases() -> Vec<(String, Surface, Value)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/textbook");
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "bnf"));
    paths.sort();
    assert_eq!(paths.len(), 37);
    let case = |path: &std::path::PathBuf| {
        let answers = serde_json::from_str(&fs::read_to_string(path.with_extension("json")).unwrap()).unwrap();
        (
            path.file_stem().unwrap().to_string_lossy().into_owned(),
            from_textbook(&fs::read_to_string(path).unwrap()),
            answers,
        )
    };
    paths.iter().map(case).collect()
}

fn sorted<'a>(names: impl Iterator<Item = &'a str>) -> Value {
    let mut names: Vec<&str> = names.collect();
    names.sort_unstable();
    json!(names)
}

fn as_set(answer: &Value) -> Value {
    sorted(answer.as_array().unwrap().iter().map(|name| name.as_str().unwrap()))
}

fn rules(grammar: &Grammar, set: &RuleSet) -> Value {
    sorted(set.iter().map(|rule| grammar.rules[rule].name.as_str()))
}

fn tokens(grammar: &Grammar, set: &TokenSet) -> Value {
    sorted(set.iter().map(|token| grammar.tokens[token].name.as_str()))
}

#[test]
fn sets_and_counts_equal_the_answers() {
    for (name, surface, answers) in cases() {
        let grammar = lower(&surface, Lists::LeftRecursive).unwrap();
        let useless = Useless::find(&grammar);
        assert_eq!(grammar.rules[grammar.entries[0]].name, answers["start"], "{name}");
        assert_eq!(rules(&grammar, &useless.unproductive), as_set(&answers["unproductive"]), "{name}");
        assert_eq!(rules(&grammar, &useless.unreachable), as_set(&answers["unreachable"]), "{name}");
        if !useless.is_empty() {
            continue;
        }
        let sets = Sets::new(&grammar);
        assert_eq!(rules(&grammar, &sets.nullable), as_set(&answers["nullable"]), "{name}");
        for (id, rule) in grammar.rules.enumerate() {
            assert_eq!(tokens(&grammar, &sets.first[id]), as_set(&answers["first"][&rule.name]), "{name}");
            assert_eq!(tokens(&grammar, &sets.follow[id]), as_set(&answers["follow"][&rule.name]), "{name}");
        }
        for (index, id) in grammar.productions.ids().enumerate() {
            assert_eq!(tokens(&grammar, &sets.predict(&grammar, id)), as_set(&answers["predict"][index]), "{name}");
        }
        for (algorithm, expected) in answers["algorithms"].as_object().unwrap() {
            let found = match Kind::of(Algorithm::from_name(algorithm).unwrap()) {
                None => json!({ "conflicts": ll::Table::build(&grammar).conflicts.len() }),
                Some(kind) => {
                    let automaton = Automaton::build(&grammar, &sets, kind).unwrap();
                    json!({
                        "states": automaton.states.len(),
                        "shift_reduce": automaton.shift_reduce_count(),
                        "reduce_reduce": automaton.reduce_reduce_count(),
                    })
                }
            };
            assert_eq!(&found, expected, "{name} under {algorithm}");
        }
    }
}

#[test]
fn a_token_has_a_reason_just_where_it_is_in_a_set() {
    for (name, surface, _) in cases() {
        let grammar = lower(&surface, Lists::LeftRecursive).unwrap();
        let sets = Sets::new(&grammar);
        for (rule, token) in grammar.rules.ids().flat_map(|rule| grammar.tokens.ids().map(move |token| (rule, token))) {
            assert_eq!(sets.why_first(&grammar, rule, token).is_empty(), !sets.first[rule].contains(token), "{name}");
            assert_eq!(sets.why_follow(&grammar, rule, token).is_empty(), !sets.follow[rule].contains(token), "{name}");
        }
    }
}

#[test]
fn left_recursion_is_found_in_every_form() {
    let chains = |text: &str| -> Vec<Vec<(u32, usize)>> {
        let grammar = crate::reduced(&from_textbook(text));
        let chains = analysis::left_recursion(&grammar, &Sets::new(&grammar));
        chains.iter().map(|chain| chain.links.iter().map(|link| (link.production.0, link.position)).collect()).collect()
    };
    assert_eq!(chains("E -> E + T | T\nT -> T * x | x"), [[(0, 0)], [(2, 0)]]);
    assert_eq!(chains("S -> A a | d\nA -> S b"), [[(0, 0), (2, 0)]]);
    assert_eq!(chains("S -> N S a | b\nN -> n | ε"), [[(0, 1)]]);
    assert!(chains("S -> N S a | b\nN -> n").is_empty());
}
