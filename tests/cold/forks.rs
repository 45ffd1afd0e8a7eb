//! `glr` on random grammars with conflicts, against Earley's algorithm and a list of all trees.

use crate::random::{assert_prefix_is_earleys, play, with_errors};
use crate::support::bnf::{Bnf, Sym};
use crate::support::earley;
use crate::support::readings::{self, Verdict, judge};
use crate::support::rng::Rng;
use crate::tables::Tables;
use crate::trees::assert_sound;
use sentential::__private::{Event, Events, Goal};
use sentential::ErrorKind;
use sentential_core::ids::TokenId;

fn for_grammars(
    seed: u64,
    count: usize,
    change: impl Fn(&mut Bnf, &mut Rng) -> String,
    mut test: impl FnMut(&Bnf, &Tables, &mut Rng),
) {
    let (mut rng, mut done) = (Rng::new(seed), 0);
    while done < count {
        let mut bnf = Bnf::random_of_either_kind(&mut rng);
        // The references know no `TooComplex`, which a long input of a wildly ambiguous grammar can reach.
        let text = format!("#[max_work({})] mod g; skip \" \"; {}", u32::MAX, change(&mut bnf, &mut rng));
        if let Some(tables) = Tables::forking(&text) {
            test(&bnf, &tables, &mut rng);
            done += 1;
        }
    }
}

fn weighted(bnf: &mut Bnf, rng: &mut Rng) -> String {
    *bnf = Bnf::random_with_weights(rng);
    bnf.to_rust()
}

/// The tree that the events build, as `readings::written` has it, and the errors.
fn derivation(tables: &Tables, input: &str, goal: Goal) -> (String, Vec<sentential::ParseError>) {
    tables.run(input, |interpreter| {
        let (mut events, mut stack) = (interpreter.events(goal), Vec::new());
        while let Some(event) = events.next() {
            let text = match event {
                Event::Shift(shifted) => tables.unpacked.0.tokens[TokenId(shifted.token.0)].name.replace('"', ""),
                Event::Reduce(production) => {
                    let children: Vec<String> = stack.split_off(stack.len() - tables.grammar.len(production));
                    format!("{}({})", production.0, children.join(" "))
                }
                _ => unreachable!("the grammar has no `error`"),
            };
            stack.push(text);
        }
        (stack.concat(), events.finish().errors)
    })
}

fn has_hidden_left_recursion(bnf: &Bnf) -> bool {
    let nullable = bnf.nullable();
    let is_hidden = |rhs: &[Sym], lhs| matches!(rhs, [Sym::Rule(a), Sym::Rule(b), ..] if nullable[*a] && *b == lhs);
    bnf.productions.iter().any(|production| is_hidden(&production.rhs, production.lhs))
}

#[test]
fn verdict_place_expected_tokens_and_best_reading_are_the_references() {
    let (mut hidden, mut counts) = (0, [0; 3]);
    for_grammars(1, 2000, weighted, |bnf, tables, rng| {
        hidden += usize::from(has_hidden_left_recursion(bnf));
        for input in (0..6).map(|_| bnf.input(rng)).filter(|input| input.len() <= 9) {
            let (tree, errors) = derivation(tables, &input, Goal::Whole);
            assert_eq!(errors, Vec::from_iter(tables.run(&input, |interpreter| interpreter.check()).err()));
            let message = errors.first().map(|error| error.message()).unwrap_or_default();
            let verdict = match errors.first() {
                None => Verdict::Tree(&tree),
                Some(error) if error.kind() == ErrorKind::Ambiguous => {
                    Verdict::Ambiguous { span: error.span().range(), message: &message }
                }
                Some(error) => Verdict::Rejected { position: error.span().start, expected: error.expected() },
            };
            judge(bnf, &input, verdict).into_iter().for_each(|count| counts[count.min(2)] += 1);
        }
    });
    assert!(hidden > 40 && counts.iter().all(|&count| count > 500), "{hidden} {counts:?}");
}

#[test]
fn a_long_input_has_earleys_verdict() {
    for_grammars(2, 300, weighted, |bnf, tables, rng| {
        let mut input = bnf.sentence(rng, 25);
        input.insert(rng.below(input.len() + 1), *rng.pick(&bnf.tokens()));
        let error = tables.run(&input, |interpreter| interpreter.check()).err();
        let error = error.filter(|error| error.kind() != ErrorKind::Ambiguous);
        let found = error.map(|error| (error.span().start, error.expected().join(" ")));
        let reference =
            earley::recognise(bnf, &input).err().map(|error| (error.position, error.expected_names().join(" ")));
        assert_eq!(found, reference, "{input:?} in\n{}", bnf.to_rust());
    });
}

#[test]
fn recovery_reports_an_ambiguity_and_takes_the_first_best_reading() {
    let mut ambiguous = 0;
    for_grammars(3, 600, weighted, |bnf, tables, rng| {
        for input in (0..5).map(|budget| bnf.sentence(rng, 2 * budget)).filter(|input| input.len() <= 8) {
            let Some(best) = readings::best(bnf, &input) else { continue };
            let (tree, errors) = derivation(tables, &input, Goal::Recover);
            assert_eq!(tree, readings::written(&best[0]), "{input:?} in\n{}", bnf.to_rust());
            assert!(errors.iter().all(|error| error.kind() == ErrorKind::Ambiguous));
            assert_eq!(errors.is_empty(), best.len() == 1);
            assert_eq!(tables.run(&input, |interpreter| interpreter.tree()).1, errors);
            ambiguous += usize::from(best.len() > 1);
        }
    });
    assert!(ambiguous > 200, "{ambiguous}");
}

#[test]
fn a_prefix_ends_where_no_sentence_continues() {
    for_grammars(4, 400, weighted, |bnf, tables, rng| {
        for _ in 0..6 {
            assert_prefix_is_earleys(bnf, tables, &(bnf.input(rng) + &bnf.input(rng)));
        }
    });
}

#[test]
fn a_tree_is_lossless_and_starts_with_the_error_of_parse() {
    let change = |bnf: &mut Bnf, rng: &mut Rng| {
        weighted(bnf, rng);
        if rng.one_in(3) {
            bnf.add_precedence(rng);
            bnf.add_prefer(rng);
        }
        bnf.to_rust()
    };
    for_grammars(5, 250, change, |bnf, tables, rng| {
        for _ in 0..5 {
            let input = bnf.rough_input(rng);
            let (tree, errors) = tables.run(&input, |interpreter| interpreter.tree());
            assert_sound(&tree, &errors, input.as_bytes());
            let first = tables.run(&input, |interpreter| interpreter.check()).err();
            let [ours, theirs] = [&errors[..], first.as_slice()].map(|errors| {
                let syntax = errors.iter().find(|error| error.kind() != ErrorKind::Ambiguous);
                (errors.is_empty(), syntax.map(|error| (error.kind(), error.span(), error.expected())))
            });
            assert_eq!(ours, theirs, "{input:?} in\n{}", bnf.to_rust());
        }
    });
}

#[test]
fn error_alternatives_change_no_place_and_keep_the_stack_in_order() {
    let mut recovered = 0;
    let change = |bnf: &mut Bnf, rng: &mut Rng| with_errors(bnf, rng, 2);
    for_grammars(6, 500, change, |bnf, tables, rng| {
        for _ in 0..5 {
            let input = bnf.input(rng);
            let error = tables.run(&input, |interpreter| interpreter.check()).err();
            let error = error.filter(|error| error.kind() != ErrorKind::Ambiguous);
            let found = error.map(|error| (error.span().start, error.expected().join(" ")));
            let reference = earley::recognise(bnf, &input).err().map(|e| (e.position, e.expected_names().join(" ")));
            assert_eq!(found, reference, "{input:?} in\n{}", bnf.to_rust());

            let outcome = tables.run(&input, |interpreter| play(tables, interpreter.events(Goal::Recover)));
            assert_eq!(outcome.errors.iter().any(|error| error.kind() != ErrorKind::Ambiguous), found.is_some());
            recovered += usize::from(outcome.accepted && found.is_some());
            tables.run(&bnf.rough_input(rng), |interpreter| play(tables, interpreter.events(Goal::Recover)));
        }
    });
    assert!(recovered > 150, "{recovered}");
}
