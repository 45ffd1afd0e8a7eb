//! Random grammars with conflicts, under `glr`, against Earley's algorithm and a list of all trees.

use crate::support::bnf::Bnf;
use crate::support::readings::{Verdict, judge};
use crate::support::rng::Rng;
use sentential::{ErrorKind, ParseError};

struct Case {
    seed: u64,
    parse: fn(&str) -> Result<String, ParseError>,
    recover: fn(&str) -> (Option<String>, Vec<ParseError>),
}

include!(concat!(env!("OUT_DIR"), "/forks.rs"));

#[test]
fn verdict_place_expected_tokens_and_best_reading_are_the_references() {
    let mut counts = [0; 3];
    for case in CASES {
        let (bnf, mut rng) = (Bnf::random_with_weights(&mut Rng::fixed(case.seed)), Rng::new(case.seed));
        for input in (0..120).map(|_| bnf.input(&mut rng)).filter(|input| input.len() <= 9) {
            let parsed = (case.parse)(&input);
            let (value, errors) = (case.recover)(&input);
            assert_eq!(
                errors.is_empty().then_some(value).flatten(),
                parsed.clone().ok(),
                "{input:?} in\n{}",
                bnf.to_rust()
            );
            let message = parsed.as_ref().err().map(ParseError::message).unwrap_or_default();
            let verdict = match &parsed {
                Ok(tree) => Verdict::Tree(tree),
                Err(error) if error.kind() == ErrorKind::Ambiguous => {
                    Verdict::Ambiguous { span: error.span().range(), message: &message }
                }
                Err(error) => Verdict::Rejected { position: error.span().start, expected: error.expected() },
            };
            judge(&bnf, &input, verdict).into_iter().for_each(|count| counts[count.min(2)] += 1);
        }
    }
    assert!(CASES.len() >= 50 && counts[0] > 500 && counts[1] > 500, "{counts:?}");
}
