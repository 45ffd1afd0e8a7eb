//! The chart on random grammars, against Earley's algorithm and plain backtracking.

use crate::parser::Parser;
use crate::support::bnf::{Bnf, Production, Sym};
use crate::support::earley;
use crate::support::rng::Rng;
use crate::trees::assert_sound;
use sentential::__private::Goal;
use sentential_core::algorithm::Algorithm;

#[derive(Clone, Copy)]
enum Task {
    Match(Sym),
    Reduce(usize),
    /// `R0*`: one more if that leads anywhere.
    More,
}

/// Depth-first search in written order. It gives up a form that needs more tokens than are left, so left recursion ends.
struct Naive<'a> {
    bnf: &'a Bnf,
    nullable: Vec<bool>,
    steps_left: usize,
}

impl Naive<'_> {
    /// The reductions of the first derivation, last first.
    fn search(&mut self, tasks: &[Task], input: &str) -> Option<Vec<usize>> {
        let is_empty = |task: &&Task| !matches!(task, Task::Match(symbol) if !matches!(symbol, Sym::Rule(rule) if self.nullable[*rule]));
        self.steps_left = self.steps_left.checked_sub(1)?;
        if tasks.iter().filter(|task| !is_empty(task)).count() > input.len() {
            return None;
        }
        let Some((&task, rest)) = tasks.split_first() else { return input.is_empty().then(Vec::new) };
        match task {
            Task::Reduce(production) => Some([self.search(rest, input)?, vec![production]].concat()),
            Task::More => {
                self.search(&[&[Task::Match(Sym::Rule(0))], tasks].concat(), input).or_else(|| self.search(rest, input))
            }
            Task::Match(Sym::Token(token)) => self.search(rest, input.strip_prefix(token)?),
            Task::Match(Sym::Rule(rule)) => self.bnf.productions_of(rule).find_map(|(index, production)| {
                let symbols = production.rhs.iter().map(|&symbol| Task::Match(symbol));
                self.search(&Vec::from_iter(symbols.chain([Task::Reduce(index)]).chain(rest.iter().copied())), input)
            }),
        }
    }
}

/// `None` if the search takes too long.
fn first_derivation(bnf: &Bnf, start: Task, input: &str) -> Option<Option<Vec<usize>>> {
    let mut naive = Naive { bnf, nullable: bnf.nullable(), steps_left: 3000 };
    let found = naive.search(&[start], input).map(|reductions| reductions.into_iter().rev().collect());
    (naive.steps_left > 0).then_some(found)
}

fn for_grammars(seed: u64, count: usize, mut test: impl FnMut(&mut Bnf, &mut Rng)) {
    let mut rng = Rng::new(seed);
    for _ in 0..count {
        let mut bnf = Bnf::random_of_either_kind(&mut rng);
        test(&mut bnf, &mut rng);
    }
}

fn parser(body: &str) -> Parser {
    Parser::new(body, Algorithm::Backtrack).unwrap_or_else(|| panic!("{body}"))
}

#[test]
fn errors_are_earleys_and_the_derivation_is_the_first_in_written_order() {
    let mut ambiguous = 0;
    for_grammars(1, 1000, |bnf, rng| {
        let parser = parser(&bnf.to_rust());
        for _ in 0..6 {
            let input = bnf.input(rng);
            if let Some(found) = parser.parse_as_earley_does(bnf, &input).filter(|_| input.len() < 10)
                && let Some(first) = first_derivation(bnf, Task::Match(Sym::Rule(0)), &input)
            {
                assert_eq!(Some(found), first, "{input:?} in\n{}", bnf.to_rust());
                ambiguous += usize::from(earley::trees(bnf, &input).len() > 1);
            }
        }
    });
    assert!(ambiguous > 100, "only {ambiguous} inputs had a choice");
}

#[test]
fn a_repetition_takes_the_first_alternative_of_each_item_and_goes_on_while_it_can() {
    let mut compared = 0;
    for_grammars(2, 600, |bnf, rng| {
        if bnf.nullable()[0] {
            return;
        }
        let parser = parser(&format!("{} pub S: () ::= R0*;", bnf.to_rust()));
        for _ in 0..4 {
            let input: String = (0..1 + rng.below(4)).map(|_| bnf.sentence(rng, 2)).collect();
            if let Some(first) = first_derivation(bnf, Task::More, &input) {
                let mut found = parser.run(Goal::Whole, &input).0.unwrap();
                found.retain(|&production| production < bnf.productions.len());
                assert_eq!(Some(found), first, "{input:?} in\n{}", bnf.to_rust());
                compared += 1;
            }
        }
    });
    assert!(compared > 500);
}

#[test]
fn a_prefix_ends_where_no_sentence_continues() {
    for_grammars(3, 300, |bnf, rng| {
        let parser = parser(&bnf.to_rust());
        for _ in 0..6 {
            let input = bnf.input(rng) + &bnf.input(rng);
            let end = earley::recognise(bnf, &input).err().map_or(input.len(), |rejection| rejection.position);
            assert_eq!(parser.run(Goal::Prefix, &input).0, parser.run(Goal::Whole, &input[..end]).0);
        }
    });
}

#[test]
fn the_tree_of_any_text_is_sound_and_has_the_error_of_parse() {
    for_grammars(4, 600, |bnf, rng| {
        let parser = parser(&bnf.to_rust());
        for _ in 0..8 {
            let input = bnf.rough_input(rng);
            let (tree, errors) = parser.tree(&input);
            assert_sound(&tree, &errors, input.as_bytes());
            let place = |errors: &[sentential::ParseError]| {
                errors.first().map(|error| (error.span(), error.expected().to_vec()))
            };
            assert_eq!(place(&errors), place(&parser.run(Goal::Whole, &input).1), "{input:?} in\n{}", bnf.to_rust());
        }
    });
}

#[test]
fn recovery_always_ends_and_yields_a_derivation() {
    let mut recovered = 0;
    for_grammars(5, 500, |bnf, rng| {
        let mut marked = bnf.clone();
        let (lhs, token) = (rng.below(bnf.rules), Sym::Token(*rng.pick(&bnf.tokens())));
        let rhs =
            rng.pick(&[vec![Sym::Token('!')], vec![Sym::Token('!'), token], vec![token, Sym::Token('!')]]).clone();
        marked.productions.push(Production::new(lhs, rhs));
        let parser = parser(&marked.to_rust().replace("\"!\"", "error"));
        for _ in 0..8 {
            let input = bnf.rough_input(rng);
            let (reductions, errors) = parser.run(Goal::Recover, &input);
            assert_eq!(
                errors.is_empty(),
                parser.run(Goal::Whole, &input).1.is_empty(),
                "{input:?} in\n{}",
                marked.to_rust()
            );
            assert!(errors.is_sorted_by_key(|error| error.span().start));
            if let Some(reductions) = reductions {
                let productions = &parser.checked.grammar.productions;
                let recoveries =
                    reductions.iter().filter(|&&production| productions.get(production).unwrap().recovers()).count();
                assert!(recoveries <= errors.len() && (recoveries > 0) != errors.is_empty());
                recovered += usize::from(recoveries > 0);
            }
        }
    });
    assert!(recovered > 500, "only {recovered} inputs were recovered");
}
