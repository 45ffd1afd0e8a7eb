//! The classical tables, cell by cell: Aho, Lam, Sethi and Ullman, "Compilers", figures 4.17, 4.37, 4.42 and 4.43.

use crate::{from_textbook, reduced};
use sentential_core::analysis::Sets;
use sentential_core::grammar::Grammar;
use sentential_core::ids::{StateId, TokenId};
use sentential_core::ll;
use sentential_core::lr::{Action, Automaton, Kind};

const PAIRS: &str = "S -> C C\nC -> c C | d";

fn columns(grammar: &Grammar, names: &str) -> Vec<TokenId> {
    names.split(' ').map(|name| grammar.tokens.ids().find(|&id| grammar.tokens[id].name == name).unwrap()).collect()
}

/// Each row is ACTION under `tokens`, and then GOTO for each rule.
fn lr_table(text: &str, kind: Kind, tokens: &str) -> Vec<String> {
    let grammar = reduced(&from_textbook(text));
    let automaton = Automaton::build(&grammar, &Sets::new(&grammar), kind).unwrap();
    let row = |state| {
        let actions = columns(&grammar, tokens).into_iter().map(|token| match automaton.cell(state, token)[..] {
            [] => ".".to_owned(),
            [Action::Shift(target)] => format!("s{}", target.0),
            [Action::Reduce(production)] => format!("r{}", production.0 + 1),
            [Action::Accept] => "acc".to_owned(),
            _ => "conflict".to_owned(),
        });
        let goto = |rule| automaton.states[state].goto(rule).map_or(".".to_owned(), |target| target.0.to_string());
        actions.chain(grammar.rules.ids().map(goto)).collect::<Vec<_>>().join(" ")
    };
    automaton.states.ids().map(row).collect()
}

#[test]
fn ll1_table_of_expressions() {
    let grammar = reduced(&from_textbook(include_str!("../textbook/expr-ll1.bnf")));
    let table = ll::Table::build(&grammar);
    let row = |rule| {
        let cell = |token| match table.cell(rule, token)[..] {
            [production] => grammar.names(&grammar.productions[production].rhs).replace(' ', ""),
            ref several => "!".repeat(several.len()) + ".",
        };
        columns(&grammar, "id + * ( ) $").into_iter().map(cell).collect::<Vec<_>>().join(" ")
    };
    let rows: Vec<String> = grammar.rules.ids().map(row).collect();
    assert_eq!(rows, ["TE' . . TE' . .", ". +TE' . . ε ε", "FT' . . FT' . .", ". ε *FT' . ε ε", "id . . (E) . ."]);
}

#[test]
fn slr1_table_of_expressions() {
    let expected = [
        "s5 . . s4 . . 1 2 3",
        ". s6 . . . acc . . .",
        ". r2 s7 . r2 r2 . . .",
        ". r4 r4 . r4 r4 . . .",
        "s5 . . s4 . . 8 2 3",
        ". r6 r6 . r6 r6 . . .",
        "s5 . . s4 . . . 9 3",
        "s5 . . s4 . . . . 10",
        ". s6 . . s11 . . . .",
        ". r1 s7 . r1 r1 . . .",
        ". r3 r3 . r3 r3 . . .",
        ". r5 r5 . r5 r5 . . .",
    ];
    assert_eq!(lr_table(include_str!("../textbook/expr-left-recursive.bnf"), Kind::Slr1, "id + * ( ) $"), expected);
}

#[test]
fn canonical_table_of_pairs() {
    let expected = [
        "s3 s4 . 1 2",
        ". . acc . .",
        "s6 s7 . . 5",
        "s3 s4 . . 8",
        "r3 r3 . . .",
        ". . r1 . .",
        "s6 s7 . . 9",
        ". . r3 . .",
        "r2 r2 . . .",
        ". . r2 . .",
    ];
    assert_eq!(lr_table(PAIRS, Kind::Lr1, "c d $"), expected);
}

#[test]
fn lalr1_table_of_pairs() {
    // The book calls states 3, 4 and 6 by what they merge: 36, 47 and 89.
    let expected =
        ["s3 s4 . 1 2", ". . acc . .", "s3 s4 . . 5", "s3 s4 . . 6", "r3 r3 r3 . .", ". . r1 . .", "r2 r2 r2 . ."];
    assert_eq!(lr_table(PAIRS, Kind::Lalr1, "c d $"), expected);
    assert_eq!(lr_table(PAIRS, Kind::MinimalLr1, "c d $"), expected);
}

#[test]
fn items_have_their_lookaheads() {
    let grammar = reduced(&from_textbook(PAIRS));
    let lookaheads = |kind, state| -> Vec<String> {
        let automaton = Automaton::build(&grammar, &Sets::new(&grammar), kind).unwrap();
        let names =
            |item| automaton.lookahead(state, item).unwrap().iter().map(|id| grammar.tokens[id].name.clone()).collect();
        automaton.closure(&grammar, state).into_iter().map(names).collect()
    };
    assert_eq!(lookaheads(Kind::Lr1, StateId(0)), ["$", "$", "cd", "cd"]);
    assert_eq!(lookaheads(Kind::Lr1, StateId(6)), ["$", "$", "$"]);
    assert_eq!(lookaheads(Kind::Lalr1, StateId(3)), ["$cd", "$cd", "$cd"]);
}
