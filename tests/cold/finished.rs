//! `recover` does not go on inside a finished rule, on any engine.

use crate::chart::Parser;
use crate::random::add_errors;
use crate::support::bnf::{Bnf, Production, Sym};
use crate::support::earley::{self, Item};
use crate::support::rng::Rng;
use crate::tables::Tables;
use sentential::__private::{Event, Events, Goal};
use sentential::{ErrorKind, ParseError, Span};
use sentential_core::algorithm::Algorithm;
use sentential_core::lr::Kind;
use std::collections::BTreeSet;

enum Engine {
    Machine(Box<Tables>),
    Chart(Box<Parser>),
}

/// The engines that admit the grammar, of LR, predictive, forking and chart.
fn engines(rules: &str) -> [Option<Engine>; 4] {
    let text = format!("mod g; {rules}");
    let machines = [Tables::of_kind(&text, Kind::MinimalLr1), Tables::predictive(&text), Tables::forking(&text)];
    let [lr, predictive, forking] = machines.map(|tables| tables.map(|tables| Engine::Machine(tables.into())));
    [lr, predictive, forking, Parser::new(rules, Algorithm::Backtrack).map(|parser| Engine::Chart(parser.into()))]
}

impl Engine {
    /// What `error` stands for, if `recover` finds just one mistake and gets past it.
    fn replaced(&self, input: &str) -> Option<Span> {
        let (spans, errors) = match self {
            Engine::Chart(parser) => parser.recover(input),
            Engine::Machine(tables) => tables.run(input, |interpreter| {
                let (mut events, mut spans) = (interpreter.events(Goal::Recover), Vec::new());
                while let Some(event) = events.next() {
                    spans.extend(if let Event::Error(_, span) = event { Some(span) } else { None });
                }
                let outcome = events.finish();
                (outcome.accepted.then_some(spans), outcome.errors)
            }),
        };
        let is_mistake = |error: &&ParseError| error.kind() != ErrorKind::Ambiguous;
        spans?.pop().filter(|_| errors.iter().filter(is_mistake).count() == 1)
    }
}

#[test]
fn all_engines_go_on_at_the_same_place() {
    let outer = r#"S ::= "=" V ";" | error ";";"#;
    let inner = r#"I ::= "1" | error;"#;
    let cases = [
        // However the rule ends, it is given up as a whole.
        (outer, r#"V ::= "(" I ")";"#, "=(1)1);", "=(1)1)"),
        (outer, r#"V ::= "(" I C; C ::= ")" | "]";"#, "=(1)1);", "=(1)1)"),
        (outer, r#"V ::= "(" I C; C ::= ")" ".";"#, "=(1).1).;", "=(1).1)."),
        (outer, r#"V ::= "(" I ")" E; E ::= ε;"#, "=(1)1);", "=(1)1)"),
        (outer, r#"V ::= "(" I ")" | "(" I error ")";"#, "=(1)1);", "=(1)1)"),
        (outer, r#"V ::= A "." "a" | B "." "b"; A ::= "(" I ")"; B ::= "(" I ")";"#, "=(1)1).a;", "=(1)1).a"),
        (r#"S ::= P V ";" | P error ";"; P ::= "=";"#, r#"V ::= "(" I ")";"#, "=(1)1);", "(1)1)"),
        // Empty rules give the next token more readings than could be followed.
        (
            outer,
            r#"V ::= W R; W ::= "(" I ")"; R ::= A R "a" | B R "b" | "."; A ::= ε; B ::= ε;"#,
            "=(1)1).;",
            "=(1)1).",
        ),
        // That a reading finishes the `(` before `error` does not make `error` the end of `V`.
        (outer, r#"V ::= "(" "1" ")" | "(" error ")" | P V "." | error "1" ")"; P ::= "(";"#, "=(1)1);", "(1)"),
        // A rule that a token could continue is not finished.
        (outer, r#"V ::= "(" I ")" Q; Q ::= "!" | ε;"#, "=(1)1);", "1)1"),
        (outer, r#"V ::= "(" I W ")"; W ::= "[" "]";"#, "=(1[]1[]);", "1[]1"),
        // `error` may stand for the end of a finished rule, or for the whole of one.
        (outer, r#"V ::= I | V "," I;"#, "=1,11;", "11"),
        (outer, r#"V ::= "-" W | "-" error; W ::= "(" I ")";"#, "=-(1)1);", "(1)1)"),
        (outer, r#"V ::= "-" W; W ::= "(" I ")" | error ".";"#, "=-(1)1).;", "(1)1)"),
        // With no other way, it is opened again.
        (r#"S ::= "=" V ";";"#, r#"V ::= "(" I ")";"#, "=(1)1);", "1)1"),
    ];
    let mut tried = [0; 4];
    for (start, rules, input, expected) in cases {
        for (index, engine) in engines(&format!("{start} {rules} {inner}")).iter().enumerate() {
            let Some(engine) = engine else { continue };
            let replaced = engine.replaced(input).map(|span| &input[span.range()]);
            assert_eq!(replaced, Some(expected), "engine {index} on {input} in {rules}");
            tried[index] += 1;
        }
    }
    assert_eq!(tried, [cases.len() - 3, cases.len() - 4, 3, cases.len()]);
}

#[test]
fn a_mistake_just_after_a_recovery_does_not_open_it_again() {
    let rules = r#"S ::= "=" V ";" | error ";"; V ::= "(" I ")"; I ::= "1" | error;"#;
    let (spans, errors) = Parser::new(rules, Algorithm::Backtrack).unwrap().recover("=(11)1);");
    assert_eq!((spans, errors.len()), (Some(vec![Span::new(0, 7)]), 2));
}

/// The tokens that each rule can start with.
fn firsts(bnf: &Bnf) -> Vec<BTreeSet<char>> {
    let (nullable, mut firsts) = (bnf.nullable(), vec![BTreeSet::new(); bnf.rules]);
    for production in bnf.productions.iter().cycle().take(bnf.rules * bnf.productions.len()) {
        for &symbol in &production.rhs {
            let (tokens, can_be_empty) = match symbol {
                Sym::Token(token) => (BTreeSet::from([token]), false),
                Sym::Rule(rule) => (firsts[rule].clone(), nullable[rule]),
            };
            firsts[production.lhs].extend(tokens);
            if !can_be_empty {
                break;
            }
        }
    }
    firsts
}

/// Where the finished rules at the end of `prefix` begin: the start of the shortest that `z` could replace, or that
/// leaves the rule around it something to read.
fn start_of_finished(bnf: &Bnf, prefix: &str) -> usize {
    let (sets, firsts, end) = (earley::sets(bnf, prefix), firsts(bnf), prefix.len());
    let split = |item: &Item| bnf.productions[item.production].rhs.split_at(item.dot);
    let reads = |rest: &[Sym]| rest.iter().any(|&symbol| !matches!(symbol, Sym::Rule(rule) if firsts[rule].is_empty()));
    if sets[end].iter().map(split).any(|(read, rest)| matches!(read, [.., Sym::Token(_)]) && reads(rest)) {
        return end;
    }
    let is_outermost = |item: &&Item| {
        let rule = bnf.productions[item.production].lhs;
        let goes_on = |outer| matches!(split(outer).1, [next, rest @ ..] if *next == Sym::Rule(rule) && reads(rest));
        firsts[rule].contains(&'z') || sets[item.origin].iter().any(goes_on)
    };
    let finished = sets[end].iter().filter(|item| item.origin < end && split(item).1.is_empty());
    finished.filter(is_outermost).map(|item| item.origin).max().unwrap_or(0)
}

/// Whether some rule that began by `start` can end with `prefix`.
fn ends_a_rule_from(bnf: &Bnf, prefix: &str, start: usize) -> bool {
    let is_finished = |item: &Item| item.dot == bnf.productions[item.production].rhs.len();
    earley::sets(bnf, prefix)[prefix.len()].iter().any(|item| item.origin <= start && is_finished(item))
}

/// `R0 ::= "x" R1 "y" | "z" "y"` around the grammar, so that there is always a place outside its rules.
fn wrapped(bnf: &Bnf) -> Bnf {
    let [x, y, z] = ['x', 'y', 'z'].map(Sym::Token);
    let moved = |&symbol: &Sym| if let Sym::Rule(rule) = symbol { Sym::Rule(rule + 1) } else { symbol };
    let inner = bnf.productions.iter().map(|each| Production::new(each.lhs + 1, each.rhs.iter().map(moved).collect()));
    let outer = [vec![x, Sym::Rule(1), y], vec![z, y]].map(|rhs| Production::new(0, rhs));
    Bnf { rules: bnf.rules + 1, productions: outer.into_iter().chain(inner).collect(), levels: Vec::new() }
}

#[test]
fn within_a_finished_rule_error_stands_only_for_its_end() {
    let (mut rng, mut passed_over, mut ends) = (Rng::new(1), [0; 4], 0);
    for _ in 0..1200 {
        let plain = Bnf::random_of_either_kind(&mut rng);
        let bnf = wrapped(&add_errors(&plain, &mut rng, 2));
        let rules = bnf.to_rust().replace("\"z\"", "error");
        let engines = engines(&rules);
        for budget in 1..7 {
            // After the mistake, some of the text comes again, so a rule that was opened again could end.
            let sentence = plain.sentence(&mut rng, budget);
            let cut = sentence.len() - rng.below(sentence.len() + 1) * rng.below(2);
            let prefix = format!("x{}", &sentence[..cut]);
            let input = format!("{prefix}?{}y", &sentence[rng.below(cut + 1)..]);
            let takes_error = |at: usize| earley::sets(&bnf, &format!("{}z", &prefix[..at])).len() == at + 2;
            let start = start_of_finished(&bnf, &prefix);
            for (index, engine) in engines.iter().enumerate() {
                let Some(Span { start: at, .. }) = engine.as_ref().and_then(|it| it.replaced(&input)) else { continue };
                if start < at && at < prefix.len() {
                    let is_end = ends_a_rule_from(&bnf, &format!("{}z", &prefix[..at]), start);
                    assert!(is_end, "engine {index} goes on at {at} of {input:?} in\n{rules}");
                    ends += 1;
                }
                passed_over[index] += usize::from(at <= start && (start + 1..prefix.len()).any(takes_error));
            }
        }
    }
    assert!(ends > 200 && passed_over.iter().all(|&count| count > 30), "{ends} {passed_over:?}");
}
