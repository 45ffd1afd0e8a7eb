//! The public interface, with nothing that is hidden.

use sentential_core::{Action, Algorithm, Grammar, LrTable, Notation, Symbol};
use serde_json::{Value, json};
use std::fs;
use std::path::Path;

const SUMS: [(Notation, &str, &str); 4] = [
    (Notation::Rust, "mod g; /* é */ E ::= E \"+\" E | \"x\" ;", "\"+\""),
    (Notation::Yacc, "%%\nE : E '+' E | 'x' ;", "'+'"),
    (Notation::Textbook, "E -> E + E | x", "+"),
    (Notation::Ebnf, "E -> E plus E | x+ y", "plus"),
];

#[test]
fn each_notation_gives_a_conflict_and_its_place() {
    for (notation, text, plus) in SUMS {
        let grammar = Grammar::read(text, notation).unwrap();
        let table = grammar.lr_table(grammar.algorithm()).unwrap();
        let [(state, token)] = Vec::from_iter(table.conflicts())[..] else { panic!("{text}") };
        let [Action::Shift(_), Action::Reduce(sum)] = state.actions(token)[..] else { panic!("{text}") };
        assert_eq!((token, sum.to_string()), (plus, format!("E → E {plus} E")));
        assert!(matches!(Vec::from_iter(sum.symbols())[..], [Symbol::Rule(_), Symbol::Token(_), Symbol::Rule(_)]));

        let [message] = &grammar.check(Algorithm::Auto)[..] else { panic!("{text}") };
        assert!(message.is_error() && message.to_string().starts_with(message.title()));
        assert_eq!(text[message.range()], format!("E {plus} E"));
        assert_eq!(grammar.check(Algorithm::Backtrack), []);
    }
}

#[test]
fn mistakes_are_errors_with_places() {
    let text = "mod g; S ::= Missing ; S ::= \"x\" ;";
    let error = Grammar::read(text, Notation::Rust).unwrap_err();
    let places = error.messages().iter().map(|message| (&text[message.range()], message.related().count()));
    assert_eq!(Vec::from_iter(places), [("S", 1), ("Missing", 0)]);
    for (notation, text, _) in SUMS {
        assert!(!Grammar::read("", notation).unwrap_err().messages().is_empty());
        let error = Grammar::read(text, notation).unwrap().lr_table(Algorithm::Ll1).unwrap_err();
        assert_eq!(error.to_string(), "`ll1` has no LR table");
    }
    assert_eq!(Grammar::read("S -> a S", Notation::Textbook).unwrap_err().to_string(), "`S` derives no sentence");
}

#[test]
fn useless_rules_are_left_out() {
    let grammar = Grammar::read("S -> a | B\nB -> b B\nC -> c", Notation::Textbook).unwrap();
    assert_eq!(Vec::from_iter(grammar.useless_rules()), ["B", "C"]);
    assert_eq!(Vec::from_iter(grammar.bnf().tokens()), ["$", "a"]);
    assert_eq!(grammar.lr_table(Algorithm::Lr0).unwrap().states().len(), 3);
}

fn accepts(table: &LrTable, input: &str) -> bool {
    let mut stack = Vec::from_iter(table.starts());
    let mut tokens = input.split(' ').chain(["$"]).peekable();
    loop {
        match stack.last().unwrap().actions(tokens.peek().unwrap())[..] {
            [Action::Shift(next)] => {
                stack.push(next);
                tokens.next();
            }
            [Action::Reduce(production)] => {
                stack.truncate(stack.len() - production.symbols().len());
                stack.push(stack.last().unwrap().goto(production.rule().name()).unwrap());
            }
            ref actions => return matches!(actions, [Action::Accept]),
        }
    }
}

#[test]
fn the_tables_can_drive_a_parser() {
    let grammar = Grammar::read("L -> open I* close\nI -> x | L", Notation::Ebnf).unwrap();
    for algorithm in [Algorithm::Lr0, Algorithm::Slr1, Algorithm::Lalr1, Algorithm::Lr1, Algorithm::MinimalLr1] {
        let table = grammar.lr_table(algorithm).unwrap();
        let inputs = ["open x open close close", "open x", "open unknown close"];
        assert_eq!(inputs.map(|input| accepts(&table, input)), [true, false, false], "{algorithm}");
    }
    let table = grammar.ll_table().unwrap();
    assert!(table.is_ll1());
    assert_eq!(
        ["x", "open", "close"].map(|token| format!("{:?}", table.cell("I", token))),
        ["[I → x]", "[I → L]", "[]"]
    );
}

#[test]
fn sets_and_counts_equal_the_textbook_answers() {
    let same = |mut found: Vec<&str>, answer: &Value| {
        let mut answer = Vec::from_iter(answer.as_array().unwrap().iter().map(|name| name.as_str().unwrap()));
        found.sort_unstable();
        answer.sort_unstable();
        assert_eq!(found, answer);
    };
    for name in ["expr-ll1", "dangling-else", "nullable-chain", "lr1-not-lalr1"] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/textbook").join(name);
        let read = |extension| fs::read_to_string(path.with_extension(extension)).unwrap();
        let answers: Value = serde_json::from_str(&read("json")).unwrap();
        let grammar = Grammar::read(&read("bnf"), Notation::Textbook).unwrap();
        let bnf = grammar.bnf();
        assert_eq!(bnf.entries().next().unwrap().name(), answers["start"]);
        same(bnf.rules().filter(|rule| rule.is_nullable()).map(|rule| rule.name()).collect(), &answers["nullable"]);
        for rule in bnf.rules() {
            same(rule.first(), &answers["first"][rule.name()]);
            same(rule.follow(), &answers["follow"][rule.name()]);
            rule.productions().for_each(|each| same(each.predict(), &answers["predict"][each.index()]));
        }
        let counts = &answers["algorithms"];
        assert_eq!(json!(grammar.ll_table().unwrap().conflicts().count()), counts["ll1"]["conflicts"]);
        assert_eq!(json!(grammar.lr_table(Algorithm::Lr1).unwrap().states().len()), counts["lr1"]["states"]);
    }
}
