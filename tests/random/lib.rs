//! Random grammars through the real macro: every algorithm gives the same values, actions and errors.
#![cfg(test)]

mod draw;
mod effects;
mod forks;
mod marked;
mod plans;
mod streamed;
mod streams;
#[path = "../../core/tests/support/mod.rs"]
mod support;

use sentential::ParseError;
use std::fmt::Debug;
use std::ops::Range;
use support::rng;

type Log = Vec<(usize, Option<Range<usize>>)>;
type Recovered = (Option<String>, Vec<ParseError>);

fn note(log: &mut Log, id: usize, values: &[&dyn Debug], span: Option<Range<usize>>) -> String {
    log.push((id, span));
    format!("{id}{values:?}").replace(['"', '\\'], "")
}

struct Case {
    seed: u64,
    is_unambiguous: bool,
    parsers: &'static [Parser],
}

struct Parser {
    algorithm: &'static str,
    like: &'static str,
    parse: fn(&str, &mut Log) -> Result<String, ParseError>,
    recover: fn(&str, &mut Log) -> Recovered,
}

macro_rules! parser {
    ($module:ident, $algorithm:literal, $like:literal) => {
        Parser {
            algorithm: $algorithm,
            like: $like,
            parse: $module::parser::r0::parse,
            recover: $module::parser::r0::recover,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// Which actions ran before an error is unspecified.
fn outcome(parse: impl FnOnce(&mut Log) -> Result<String, ParseError>) -> Result<(String, Log), ParseError> {
    let mut log = Log::new();
    parse(&mut log).map(|value| (value, log))
}

fn mutated(text: &str, rng: &mut rng::Rng) -> String {
    let mut words: Vec<&str> = text.split_whitespace().collect();
    let at = rng.below(words.len() + 1);
    let (removed, inserted) = [(0, 1), (1, 0), (1, 1), (usize::MAX, 0)][rng.below(4)];
    let word = *draw::TOKENS.get(rng.below(draw::TOKENS.len() + 1)).unwrap_or(&"?");
    words.splice(at..at.saturating_add(removed).min(words.len()), [word].into_iter().take(inserted));
    words.join(" ")
}

#[test]
fn every_algorithm_gives_the_same_values_actions_and_errors() {
    let (mut accepted, mut rejected) = (0, 0);
    for case in CASES {
        let (grammar, mut rng) = (draw::Grammar::draw(case.seed), rng::Rng::new(case.seed));
        for _ in 0..150 {
            let Some(sentence) = grammar.sentence(&mut rng) else { continue };
            for text in [&sentence.text, &mutated(&sentence.text, &mut rng)] {
                let outcomes: Vec<_> =
                    case.parsers.iter().map(|parser| outcome(|log| (parser.parse)(text, log))).collect();
                for (parser, found) in case.parsers.iter().zip(&outcomes) {
                    let context =
                        || format!("{} on {text:?}, grammar {}:\n{}", parser.algorithm, case.seed, grammar.text());
                    let like = case.parsers.iter().position(|other| other.algorithm == parser.like).unwrap();
                    assert_eq!(*found, outcomes[like], "{}", context());
                    let cold = outcome(|log| {
                        let (value, errors) = (parser.recover)(text, log);
                        value.ok_or_else(|| errors[0].clone())
                    });
                    assert_eq!(*found, cold, "the hot and the cold path differ: {}", context());
                    if case.is_unambiguous && parser.like == "auto" && *text == sentence.text {
                        assert_eq!(found.as_ref().map(|(_, log)| log), Ok(&sentence.actions), "{}", context());
                    }
                }
                *if outcomes[0].is_ok() { &mut accepted } else { &mut rejected } += 1;
            }
        }
    }
    assert!(accepted > 3000 && rejected > 3000, "{accepted} accepted, {rejected} rejected");
}

#[test]
fn every_algorithm_is_drawn() {
    let parsers = || CASES.iter().flat_map(|case| case.parsers);
    for algorithm in [
        "auto",
        "ll1",
        "ll1_table",
        "lr0",
        "slr1",
        "lalr1",
        "lr1",
        "minimal_lr1",
        "operator_precedence",
        "backtrack",
        "glr",
    ] {
        let count = parsers().filter(|parser| parser.algorithm == algorithm).count();
        assert!(count >= 5, "only {count} grammars under {algorithm}");
    }
}
