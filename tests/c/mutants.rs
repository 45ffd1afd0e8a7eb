//! Programs with one token changed. GCC checks more than the syntax, so it may reject more, but never less.

use crate::grammar::c;
use crate::rng::Rng;
use crate::{gcc, parse_every_way, scopes, syntax};
use sentential::NodeKind;

fn tokens(source: &str) -> Vec<&str> {
    let (tree, _) = c::unit::tree(source);
    let tokens = tree.root().descendants().filter(|node| node.kind() == NodeKind::Token);
    tokens.map(|node| &source[node.span().range()]).collect()
}

fn mutate(rng: &mut Rng, tokens: &[&str], others: &[&str]) -> String {
    let mut tokens = tokens.to_vec();
    let place = rng.below(tokens.len() - 1);
    let is_word = |token: &str| token.starts_with(|first: char| first.is_alphanumeric() || first == '_');
    match rng.below(6) {
        0 => drop(tokens.remove(place)),
        1 => tokens.swap(place, place + 1),
        2 => tokens.insert(place, *rng.pick(others)),
        3 => tokens[place] = *rng.pick(others),
        // A token of the same sort and program more often leaves it valid.
        _ => {
            let mut draws = std::iter::repeat_with(|| *rng.pick(&tokens));
            tokens[place] = draws.find(|new| is_word(new) == is_word(tokens[place])).unwrap();
        }
    }
    tokens.join(" ")
}

#[test]
#[ignore = "needs GCC"]
fn a_mutant_parses_if_gcc_accepts_it() {
    let sources = Vec::from_iter(scopes::valid().chain([syntax::STANDARD.to_owned()]));
    let programs = Vec::from_iter(sources.iter().map(|source| tokens(source)));
    assert!(programs.iter().all(|tokens| gcc::accepts(&tokens.join(" "))));
    let (mut rng, others) = (Rng::new(17), tokens(syntax::STANDARD));
    let (mut valid, mut accepted) = (0, 0);
    for _ in 0..1000 {
        let program = if rng.one_in(2) { &others } else { rng.pick(&programs) };
        let mutant = mutate(&mut rng, program, &others);
        if gcc::accepts(&mutant) {
            parse_every_way("a mutant that GCC accepts", &mutant);
            valid += 1;
        }
        let error = c::unit::parse(&mutant).err();
        accepted += usize::from(error.is_none());
        assert_eq!(c::unit::recover(&mutant).1.first(), error.as_ref(), "{mutant}");
    }
    println!("of 1,000 mutants, GCC accepts {valid} and the grammar {accepted}");
    assert!(valid >= 50 && accepted <= 600);
}
