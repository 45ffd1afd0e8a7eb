//! Random grammars and inputs, against Earley's algorithm.

use crate::support::bnf::{Bnf, Sym, Tree as Derivation};
use crate::support::earley;
use crate::support::rng::Rng;
use crate::tables::Tables;
use crate::trees::assert_sound;
use sentential::__private::{Event, Events, Goal, Outcome, Shifted, Symbol, Token};
use sentential::{ErrorKind, Node, NodeKind, Repair};
use sentential_core::lr::Kind;

/// Calls `test` for `count` grammars that have no conflicts, once `change` has been made to their text.
fn for_grammars(
    seed: u64,
    count: usize,
    change: impl Fn(&mut Bnf, &mut Rng) -> String,
    mut test: impl FnMut(&Bnf, &Tables, &mut Rng),
) {
    let (mut rng, mut done) = (Rng::new(seed), 0);
    while done < count {
        let mut bnf = Bnf::random_of_either_kind(&mut rng);
        let kind = *rng.pick(&[Kind::Lr0, Kind::Slr1, Kind::Lalr1, Kind::Lr1, Kind::MinimalLr1]);
        let text = format!("mod g; skip \" \"; {}", change(&mut bnf, &mut rng));
        let tables = if rng.one_in(2) { Tables::predictive(&text) } else { Tables::of_kind(&text, kind) };
        if let Some(tables) = tables {
            test(&bnf, &tables, &mut rng);
            done += 1;
        }
    }
}

fn unchanged(bnf: &mut Bnf, _: &mut Rng) -> String {
    bnf.to_rust()
}

fn assert_is_earleys(bnf: &Bnf, tables: &Tables, input: &str) {
    let reference = earley::recognise(bnf, input).map_err(|rejection| {
        let at_end = rejection.position == input.len();
        let kind = if at_end { ErrorKind::UnexpectedEnd } else { ErrorKind::UnexpectedToken };
        (kind, rejection.position, rejection.expected_names().join(" "))
    });
    let checked = tables.run(input, |interpreter| interpreter.check()).map(drop);
    let found = checked.clone().map_err(|error| (error.kind(), error.span().start, error.expected().join(" ")));
    assert_eq!(found, reference, "{input:?} in\n{}", bnf.to_rust());
    let outcome = tables.run(input, |interpreter| interpreter.events(Goal::Whole).finish());
    assert_eq!((outcome.accepted, outcome.errors), (checked.is_ok(), Vec::from_iter(checked.err())));
}

pub fn assert_prefix_is_earleys(bnf: &Bnf, tables: &Tables, input: &str) {
    let end = match earley::recognise(bnf, input) {
        Ok(()) => Some(input.len()),
        Err(rejection) => rejection.expected.contains(&None).then_some(rejection.position),
    };
    let outcome = tables.run(input, |interpreter| interpreter.events(Goal::Prefix).finish());
    assert_eq!(outcome.accepted.then_some(outcome.end), end, "{input:?} in\n{}", bnf.to_rust());
}

#[test]
fn place_and_expected_tokens_are_earleys() {
    for_grammars(1, 600, unchanged, |bnf, tables, rng| {
        for _ in 0..12 {
            assert_is_earleys(bnf, tables, &bnf.input(rng));
        }
    });
}

#[test]
fn a_prefix_ends_where_no_sentence_continues() {
    for_grammars(2, 300, unchanged, |bnf, tables, rng| {
        for _ in 0..10 {
            assert_prefix_is_earleys(bnf, tables, &(bnf.input(rng) + &bnf.input(rng)));
        }
    });
}

fn brackets(node: Node) -> String {
    match node.kind() {
        NodeKind::Rule => format!("{}({})", node.name(), node.children().map(brackets).collect::<String>()),
        NodeKind::Token | NodeKind::Missing => node.name().to_owned(),
        _ => String::new(),
    }
}

fn reference_brackets(bnf: &Bnf, tree: &Derivation) -> String {
    match tree {
        Derivation::Leaf(token) => format!("\"{token}\""),
        Derivation::Node(production, children) => {
            let children: String = children.iter().map(|child| reference_brackets(bnf, child)).collect();
            format!("R{}({children})", bnf.productions[*production].lhs)
        }
    }
}

#[test]
fn a_tree_is_lossless_and_a_repaired_one_is_a_derivation() {
    let (mut repairs, mut derivations) = (0, 0);
    for_grammars(3, 250, unchanged, |bnf, tables, rng| {
        for _ in 0..8 {
            let input = bnf.rough_input(rng);
            let (tree, errors) = tables.run(&input, |interpreter| interpreter.tree());
            assert_sound(&tree, &errors, input.as_bytes());
            assert_eq!(tree.to_string(), input);
            let first = tables.run(&input, |interpreter| interpreter.check()).err();
            let [ours, theirs] =
                [errors.first(), first.as_ref()].map(|error| error.map(|e| (e.kind(), e.span(), e.expected())));
            assert_eq!(ours, theirs, "{input:?} in\n{}", bnf.to_rust());

            let is_kept = |node: &Node| matches!(node.kind(), NodeKind::Token | NodeKind::Missing);
            let sentence: String = tree.root().descendants().filter(is_kept).map(|node| &node.name()[1..2]).collect();
            if errors.iter().all(|error| matches!(error.repair(), Some(Repair::Edits(_)))) && sentence.len() < 12 {
                let reference = earley::trees(bnf, &sentence).pop().map(|tree| reference_brackets(bnf, &tree));
                assert_eq!(Some(brackets(tree.root())), reference, "{input:?} in\n{}", bnf.to_rust());
                repairs += errors.len();
                derivations += 1;
            }
        }
    });
    assert!(repairs > 500 && derivations > 1000, "{repairs} repairs in {derivations} derivations");
}

#[test]
fn a_tree_is_lossless_where_precedence_cuts_sentences_off() {
    let with_precedence = |bnf: &mut Bnf, rng: &mut Rng| {
        bnf.add_precedence(rng);
        bnf.add_prefer(rng);
        bnf.to_rust()
    };
    for_grammars(4, 150, with_precedence, |bnf, tables, rng| {
        for _ in 0..4 {
            let input = bnf.rough_input(rng);
            let (tree, errors) = tables.run(&input, |interpreter| interpreter.tree());
            assert_sound(&tree, &errors, input.as_bytes());
            assert_eq!(errors.is_empty(), tables.run(&input, |interpreter| interpreter.check()).is_ok());
        }
    });
}

#[test]
fn any_start_of_a_long_sentence_is_completed() {
    for_grammars(5, 100, unchanged, |bnf, tables, rng| {
        let sentence = bnf.sentence(rng, 200);
        let input = &sentence[..rng.below(sentence.len() + 1)];
        let (tree, errors) = tables.run(input, |interpreter| interpreter.tree());
        assert_sound(&tree, &errors, input.as_bytes());
        let is_completed = errors.len() <= 1 && errors.iter().all(|e| matches!(e.repair(), Some(Repair::Edits(_))));
        assert!(is_completed, "{input:?} in\n{}{errors:?}", bnf.to_rust());
    });
}

/// Plays the events on a stack of symbols, as generated code does on its values.
pub fn play(tables: &Tables, mut events: impl Events) -> Outcome {
    let (mut symbols, mut reported, mut end) = (Vec::new(), Vec::new(), 0);
    while let Some(event) = events.next() {
        match event {
            Event::Shift(Shifted { token, span, .. }) => {
                assert!(span.start >= std::mem::replace(&mut end, span.end));
                symbols.push(Symbol::Token(token));
            }
            Event::Reduce(production) => {
                let popped = symbols.split_off(symbols.len() - tables.grammar.len(production));
                assert_eq!(popped, Vec::from_iter(tables.grammar.rhs(production)));
                symbols.push(Symbol::Rule(tables.grammar.lhs(production)));
            }
            Event::Discard(symbol) => assert_eq!(symbols.pop(), Some(symbol)),
            Event::Error(error, span) => {
                assert!(span.start <= span.end && span.end >= std::mem::replace(&mut end, span.end));
                symbols.push(Symbol::Token(Token::ERROR));
                reported.push(error);
            }
        }
    }
    let outcome = events.finish();
    let errors = Vec::from_iter(outcome.errors.iter().filter(|error| error.kind() != ErrorKind::Ambiguous).cloned());
    assert_eq!(reported, errors[..errors.len() - usize::from(!outcome.accepted)]);
    assert!(!outcome.accepted || symbols == [Symbol::Rule(tables.grammar.entry(0))]);
    outcome
}

/// The text of [`add_errors`].
pub fn with_errors(bnf: &Bnf, rng: &mut Rng, count: usize) -> String {
    add_errors(bnf, rng, count).to_rust().replace("\"z\"", "error")
}

/// The grammar with `count` more alternatives, each a changed copy of another with `z`, for `error`, in it.
pub fn add_errors(bnf: &Bnf, rng: &mut Rng, count: usize) -> Bnf {
    let mut changed = bnf.clone();
    for _ in 0..count {
        let mut production = rng.pick(&bnf.productions).clone();
        let start = rng.below(production.rhs.len() + 1);
        let end = start + rng.below(production.rhs.len() + 1 - start);
        production.rhs.splice(start..end, [Sym::Token('z')]);
        if rng.one_in(2) {
            production.rhs.insert(rng.below(start + 1), Sym::Token(*rng.pick(&bnf.tokens())));
        }
        if !changed.productions.iter().any(|other| (other.lhs, &other.rhs) == (production.lhs, &production.rhs)) {
            changed.productions.push(production);
        }
    }
    changed
}

#[test]
fn error_alternatives_change_no_place_and_no_expected_token() {
    let change = |bnf: &mut Bnf, rng: &mut Rng| with_errors(bnf, rng, 3);
    for_grammars(7, 400, change, |bnf, tables, rng| {
        for _ in 0..12 {
            assert_is_earleys(bnf, tables, &bnf.input(rng));
        }
    });
}

#[test]
fn a_dead_end_that_depends_on_the_stack_is_found_at_once() {
    let shared = r#"S ::= "a" A | "b" A error | "a" B | "b" B; A ::= "x" "y"; B ::= "x" "z";"#;
    let nested = r#"A ::= "b" "b" A "a" | "c" | "b" "b" "b" A "a" error;"#;
    let called = r#"S ::= "a" A | "b" A error | "b" "c"; A ::= "x" "y";"#;
    let cases = [
        (shared, "axa", 2, r#""y" "z""#),
        (shared, "bxy", 2, r#""z""#),
        (nested, "bbbca", 3, r#""b""#),
        (nested, "bbbba", 4, r#""b" "c""#),
        (nested, "bbbbbc", 5, r#""b""#),
        (called, "bxy", 1, r#""c""#),
    ];
    let mut tried = 0;
    for (rules, input, place, expected) in cases {
        let text = format!("mod g; {rules}");
        let lr = [Kind::Lalr1, Kind::Lr1, Kind::MinimalLr1].map(|kind| Tables::of_kind(&text, kind));
        for tables in lr.into_iter().chain([Tables::predictive(&text)]).flatten() {
            let error = tables.run(input, |interpreter| interpreter.check()).unwrap_err();
            assert_eq!((error.span().start, &*error.expected().join(" ")), (place, expected), "{input} in {rules}");
            tried += 1;
        }
    }
    assert!(tried >= 3 * cases.len(), "{tried}");
    let tables = Tables::new(&format!("mod g; {shared}"));
    assert!(tables.run("bxya", |interpreter| play(&tables, interpreter.events(Goal::Recover))).accepted);
}

#[test]
fn recovery_keeps_the_stack_in_order_and_moves_on() {
    let with_error = |bnf: &mut Bnf, rng: &mut Rng| with_errors(bnf, rng, 1);
    let mut recovered = 0;
    for_grammars(6, 400, with_error, |bnf, tables, rng| {
        for _ in 0..10 {
            let input = bnf.rough_input(rng);
            let outcome = tables.run(&input, |interpreter| play(tables, interpreter.events(Goal::Recover)));
            let first = tables.run(&input, |interpreter| interpreter.check()).err();
            // `recover` also takes a token that leads only to `error`, so its first error may come later.
            assert!(outcome.errors.first().map(|error| error.span()) >= first.as_ref().map(|error| error.span()));
            assert_eq!(outcome.errors.is_empty(), first.is_none());
            assert_is_earleys(bnf, tables, &bnf.input(rng));
            assert!(outcome.errors.is_sorted_by(|a, b| a.span().start < b.span().start), "{:?}", outcome.errors);
            assert!(outcome.errors.iter().all(|error| !error.expected().contains(&"error")));
            recovered += usize::from(outcome.accepted && first.is_some());
        }
    });
    assert!(recovered > 500, "{recovered}");
}
