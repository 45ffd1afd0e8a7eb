use crate::support::bnf::Bnf;
use crate::support::earley::recognise;
use crate::support::rng::Rng;
use crate::{grammar_of, lowered, read, text_of, tokens_of};
use sentential_core::analysis::Sets;
use sentential_core::grammar::Grammar;
use sentential_core::ids::{Id, TokenId};
use sentential_core::lr::{Automaton, Kind};
use sentential_core::notation::Notation;
use sentential_core::trace::{self, Stuck, Trace, Tree};
use sentential_core::{ll, precedence};
use std::collections::BTreeSet;

fn numbers(tree: &Tree) -> Vec<usize> {
    tree.productions().map(Id::index).collect()
}

fn spelt(grammar: &Grammar, stuck: &Stuck) -> (usize, BTreeSet<Option<char>>) {
    let letter = |token| text_of(grammar, token).chars().next().filter(|_| token != TokenId::END);
    (stuck.position, stuck.expected.iter().map(letter).collect())
}

#[test]
fn every_parser_finds_the_trees_and_errors_of_the_reference() {
    let (mut rng, mut runs) = (Rng::new(1), [0; 4]);
    for _ in 0..400 {
        let bnf = Bnf::random(&mut rng);
        let grammar = grammar_of(&bnf);
        let (sets, start) = (Sets::new(&grammar), grammar.entries[0]);
        let automaton = Automaton::build(&grammar, &sets, Kind::Lalr1).unwrap();
        let (table, operators) = (ll::Table::build(&grammar), precedence::Table::build(&grammar));
        for input in Vec::from_iter((0..6).map(|_| bnf.input(&mut rng)).filter(|input| input.len() <= 5)) {
            let (tokens, context) = (tokens_of(&grammar, &input), format!("{input:?} in\n{}", bnf.to_rust()));
            let error = recognise(&bnf, &input).err().map(|rejection| (rejection.position, rejection.expected));
            let expected = bnf.derivations(&input, 1);

            let mut compare = |which: usize, trace: Trace, has_exact_errors: bool| {
                assert_eq!(trace.tree.as_ref().map(numbers).as_ref(), expected.first(), "parser {which} on {context}");
                if has_exact_errors {
                    assert_eq!(
                        trace.errors.first().map(|stuck| spelt(&grammar, stuck)),
                        error,
                        "parser {which} on {context}"
                    );
                }
                runs[which] += 1;
            };
            if automaton.conflicts.is_empty() {
                compare(0, trace::shift_reduce(&grammar, &automaton, 0, &tokens, true), true);
            }
            if table.is_ll1() {
                compare(1, trace::predictive(&grammar, &table, start, &tokens, true, rng.one_in(2)), true);
            }
            if operators.conflicts.is_empty() {
                compare(2, trace::operator_precedence(&grammar, &operators, start, &tokens, true), false);
            }
            if let Some(trace) = Some(trace::backtrack(&grammar, &sets, start, &tokens)).filter(|trace| !trace.gave_up)
            {
                compare(3, trace, false);
            }
        }
    }
    assert!(runs.iter().all(|&count| count > 200), "{runs:?}");
}

#[test]
fn precedence_climbing_agrees_with_the_lr_parser() {
    let text = "%nonassoc =\n%left +\n%right n\n%right ^\nE -> E = E | E + E | n E | E ^ E | l E r | x";
    let grammar = lowered(&read(Notation::Textbook, text));
    let (table, start) = (ll::Table::build_climbing(&grammar), grammar.entries[0]);
    let automaton = Automaton::build(&grammar, &Sets::new(&grammar), Kind::Lr1).unwrap();
    let (mut rng, mut accepted) = (Rng::new(2), 0);
    for _ in 0..500 {
        let input: String =
            (0..rng.below(5)).map(|_| *rng.pick(&["x=", "x+", "x^", "n", "lx+xr^", "x"])).chain(["x"]).collect();
        let tokens = tokens_of(&grammar, &input);
        let climbed = trace::predictive(&grammar, &table, start, &tokens, false, false);
        let shifted = trace::shift_reduce(&grammar, &automaton, 0, &tokens, false);
        assert_eq!(
            (climbed.tree.as_ref().map(numbers), &climbed.errors),
            (shifted.tree.as_ref().map(numbers), &shifted.errors),
            "{input}"
        );
        accepted += usize::from(climbed.tree.is_some());
    }
    assert!((200..450).contains(&accepted), "{accepted}");
}

#[test]
fn deep_input_needs_no_deep_stack() {
    let grammar = lowered(&read(Notation::Textbook, "S -> l S r | x"));
    let (sets, start) = (Sets::new(&grammar), grammar.entries[0]);
    let tokens = tokens_of(&grammar, &["l".repeat(20_000), "x".into(), "r".repeat(20_000)].concat());
    let automaton = Automaton::build(&grammar, &sets, Kind::Lr0).unwrap();
    let trees = [
        trace::shift_reduce(&grammar, &automaton, 0, &tokens, true).tree,
        trace::backtrack(&grammar, &sets, start, &tokens).tree,
    ];
    assert_eq!(trees.map(|tree| tree.unwrap().walk().map(|(_, depth)| depth).max()), [Some(20_001); 2]);
}
