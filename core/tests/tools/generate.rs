use crate::support::bnf::Bnf;
use crate::support::earley::recognise;
use crate::support::rng::{Rng, seed_offset};
use crate::{grammar_of, lowered, read, text_of};
use sentential_core::generate::Generator;
use sentential_core::ids::TokenId;
use sentential_core::notation::Notation;
use std::cell::Cell;
use std::collections::BTreeSet;

#[test]
fn sentences_parse_and_cover_every_production() {
    let (mut rng, mut measured) = (Rng::new(1), 0);
    for seed in (seed_offset()..).take(300) {
        let bnf = Bnf::random(&mut rng);
        let grammar = grammar_of(&bnf);
        let (mut generator, last) = (Generator::new(&grammar, grammar.entries[0], seed), Cell::new(String::new()));
        let mut judge = |tokens: &[TokenId], derived| {
            last.set(tokens.iter().map(|&token| text_of(&grammar, token)).collect());
            Some(derived)
        };
        let covering: Vec<String> =
            std::iter::from_fn(|| generator.next_covering(&mut judge).then(|| last.take())).collect();
        assert!(generator.next_random(&mut judge) && generator.uncovered().next().is_none());
        for sentence in covering.iter().chain([&last.take()]) {
            assert!(recognise(&bnf, sentence).is_ok(), "{sentence:?} in\n{}", bnf.to_rust());
        }
        // The reference lists every tree, so it can only afford short sentences.
        if covering.iter().all(|sentence| sentence.len() <= 5) {
            let used: BTreeSet<usize> =
                covering.iter().flat_map(|sentence| bnf.derivations(sentence, usize::MAX)).flatten().collect();
            assert_eq!(used.len(), bnf.productions.len(), "{covering:?} in\n{}", bnf.to_rust());
            measured += 1;
        }
    }
    assert!(measured > 120, "{measured}");
}

#[test]
fn a_sentence_that_would_be_huge_is_left_out() {
    let text: String = (0..60).map(|n| format!("A{n} -> A{0} A{0}\n", n + 1)).collect();
    let grammar = lowered(&read(Notation::Textbook, &format!("S -> a | A0\n{text}A60 -> b")));
    let mut generator = Generator::new(&grammar, grammar.entries[0], 0);
    let sentences = std::iter::repeat_with(|| generator.next_covering(&mut |_, derived| Some(derived)))
        .take_while(|&found| found)
        .count();
    assert_eq!((sentences, generator.uncovered().count()), (1, 62));
}
