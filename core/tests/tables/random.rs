//! Random grammars: every construction agrees with the references on verdict, place of the error and tree.

use crate::support::bnf::{Bnf, Tree};
use crate::support::canonical::Canonical;
use crate::support::earley;
use crate::support::rng::Rng;
use crate::{from_rust, reduced};
use sentential_core::analysis::Sets;
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::{Id, TokenId};
use sentential_core::ll;
use sentential_core::lr::{Automaton, Kind};
use sentential_core::machine::{Machine, Step};

const KINDS: [Kind; 5] = [Kind::Lr0, Kind::Slr1, Kind::Lalr1, Kind::MinimalLr1, Kind::Lr1];

pub fn token(grammar: &Grammar, letter: Option<char>) -> TokenId {
    let Some(letter) = letter else { return TokenId::END };
    grammar.tokens.ids().find(|&id| grammar.tokens[id].name == format!("\"{letter}\"")).unwrap()
}

/// The tree, or the index of the token at which the machine stops.
fn run(grammar: &Grammar, machine: &Machine, input: &str) -> Result<Tree, usize> {
    let (mut states, mut trees) = (vec![machine.starts[0]], Vec::new());
    for (position, letter) in input.chars().map(Some).chain([None]).enumerate() {
        let token = token(grammar, letter);
        loop {
            assert!(states.len() < 1000, "the machine reduces for ever");
            let state = &machine.states[states[trees.len()]];
            match state.steps.iter().find(|step| step.0 == token).map_or(state.default, |step| step.1) {
                Step::Shift(target) => {
                    states.push(target);
                    trees.push(Tree::Leaf(letter.unwrap()));
                    break;
                }
                Step::Reduce(id) => {
                    let production = &grammar.productions[id];
                    let children = trees.split_off(trees.len() - production.rhs.len());
                    states.truncate(trees.len() + 1);
                    let gotos = &machine.states[states[trees.len()]].gotos;
                    states.push(gotos.iter().find(|goto| goto.rule == production.lhs).unwrap().target);
                    trees.push(Tree::Node(id.index(), children));
                }
                Step::Accept => return Ok(trees.remove(0)),
                _ => return Err(position),
            }
        }
    }
    unreachable!("the end is never shifted")
}

fn predict(
    grammar: &Grammar,
    table: &ll::Table,
    symbol: Symbol,
    input: &[char],
    at: &mut usize,
) -> Result<Tree, usize> {
    let next = token(grammar, input.get(*at).copied());
    match symbol {
        Symbol::Token(expected) if expected != next => Err(*at),
        Symbol::Token(_) => {
            *at += 1;
            Ok(Tree::Leaf(input[*at - 1]))
        }
        Symbol::Rule(rule) => {
            let id = table.production(rule, next).ok_or(*at)?;
            let children = grammar.productions[id].rhs.iter().map(|&symbol| predict(grammar, table, symbol, input, at));
            Ok(Tree::Node(id.index(), children.collect::<Result<_, _>>()?))
        }
    }
}

pub fn draw(seed: u64, rng: &mut Rng) -> Bnf {
    if seed.is_multiple_of(3) { Bnf::random_with_contexts(rng) } else { Bnf::random(rng) }
}

#[test]
fn tables_without_conflicts_parse_as_earley_does() {
    let mut admitted = [0; 6];
    for seed in 0..2000 {
        let rng = &mut Rng::new(seed);
        let bnf = draw(seed, rng);
        let grammar = reduced(&from_rust(&bnf.to_rust()));
        let sets = Sets::new(&grammar);
        let automata = KINDS.map(|kind| Automaton::build(&grammar, &sets, kind).unwrap());
        let is_in = automata.each_ref().map(|automaton| automaton.conflicts.is_empty());
        let table = ll::Table::build(&grammar);
        assert!(
            is_in.is_sorted() && is_in[3] == is_in[4] && table.is_ll1() <= is_in[4],
            "{is_in:?}\n{}",
            bnf.to_rust()
        );
        if !is_in[4] {
            continue;
        }
        let machines: Vec<Machine> =
            automata.iter().filter(|each| each.conflicts.is_empty()).map(|each| each.machine(&grammar)).collect();
        for _ in 0..5 {
            let input = bnf.input(rng);
            let expected = earley::recognise(&bnf, &input).map_err(|rejection| rejection.position).map(|()| {
                let [tree] = earley::trees(&bnf, &input).try_into().expect("an LR(1) grammar is unambiguous");
                tree
            });
            for machine in &machines {
                assert_eq!(run(&grammar, machine, &input), expected, "{input:?}\n{}", bnf.to_rust());
            }
            if table.is_ll1() {
                let mut at = 0;
                let found = predict(
                    &grammar,
                    &table,
                    Symbol::Rule(grammar.entries[0]),
                    &Vec::from_iter(input.chars()),
                    &mut at,
                );
                let found = found.and_then(|tree| if at == input.len() { Ok(tree) } else { Err(at) });
                assert_eq!(found, expected, "{input:?}\n{}", bnf.to_rust());
            }
        }
        admitted[is_in.iter().position(|&is_in| is_in).unwrap()] += 1;
        admitted[5] += usize::from(table.is_ll1());
    }
    let [lr0, slr1, lalr1, lr1, _, ll1] = admitted;
    assert!(
        [lr0, slr1, lalr1, lr1, ll1].iter().all(|&count| count >= 5),
        "each class needs its own grammars: {admitted:?}"
    );
}

#[test]
fn resolved_conflicts_go_as_in_canonical_lr1() {
    let (mut resolved, mut split) = (0, 0);
    for seed in 0..1500 {
        let rng = &mut Rng::new(seed);
        let mut bnf = draw(seed, rng);
        if !rng.one_in(4) {
            bnf.add_precedence(rng);
        }
        if rng.one_in(2) {
            bnf.add_prefer(rng);
        }
        let text = bnf.to_rust();
        let grammar = reduced(&from_rust(&text));
        let sets = Sets::new(&grammar);
        let automata = KINDS.map(|kind| Automaton::build(&grammar, &sets, kind).unwrap());
        let [.., lalr, minimal, canonical] = &automata;
        let reference = Canonical::new(&bnf);
        assert_eq!(
            (canonical.states.len(), canonical.conflicts.len()),
            (reference.states, reference.conflicts),
            "{text}"
        );
        assert_eq!(minimal.conflicts.is_empty(), reference.conflicts == 0, "{text}");
        resolved += usize::from(minimal.conflicts.is_empty() && !minimal.resolved.is_empty());
        split += usize::from(minimal.states.len() > lalr.states.len());

        let machines = automata.each_ref().map(|automaton| automaton.machine(&grammar));
        for _ in 0..8 {
            let input = bnf.input(rng);
            // The weaker ones may choose differently, but they too must come to an end.
            let [.., minimal, canonical] = machines.each_ref().map(|machine| run(&grammar, machine, &input));
            assert_eq!(canonical, reference.parse(&input), "{input:?}\n{text}");
            assert_eq!(minimal, canonical, "{input:?}\n{text}");
        }
    }
    assert!(resolved >= 100 && split >= 100, "{resolved} resolved, {split} split");
}

/// Stronger than parsing: it compares every cell of every pair of states that one prefix leads to.
#[test]
fn minimal_lr1_has_every_action_of_canonical_lr1() {
    use sentential_core::lr::Action;
    for seed in 0..3000 {
        let rng = &mut Rng::new(seed ^ 0xffff_0000);
        let mut bnf = draw(seed, rng);
        bnf.add_precedence(rng);
        if rng.one_in(2) {
            bnf.add_prefer(rng);
        }
        let grammar = reduced(&from_rust(&bnf.to_rust()));
        let sets = Sets::new(&grammar);
        let [minimal, canonical] =
            [Kind::MinimalLr1, Kind::Lr1].map(|kind| Automaton::build(&grammar, &sets, kind).unwrap());
        let (mut pending, mut seen) =
            (vec![(minimal.starts[0], canonical.starts[0])], std::collections::BTreeSet::new());
        while let Some((ours, theirs)) = pending.pop() {
            if !seen.insert((ours, theirs)) {
                continue;
            }
            let state = &canonical.states[theirs];
            pending.extend(
                minimal.states[ours].transitions().zip(state.transitions()).map(|(ours, theirs)| (ours.1, theirs.1)),
            );
            for token in grammar.used_tokens() {
                let is_wrong_anyway =
                    state.shift(token).is_none() && state.reductions.iter().all(|each| !each.lookahead.contains(token));
                match (minimal.cell(ours, token).first(), canonical.cell(theirs, token).first()) {
                    (Some(Action::Shift(_)), Some(Action::Shift(_))) => {}
                    (Some(Action::Reduce(_)), None) if is_wrong_anyway => {}
                    (ours, theirs) => assert_eq!(ours, theirs, "{}", bnf.to_rust()),
                }
            }
        }
    }
}
