//! The textbook reader on random text. Its examples are beside the reader.

use crate::support::rng::Rng;
use sentential_core::notation::print;
use sentential_core::notation::textbook::{Options, read};

#[test]
fn any_text_is_read_or_refused_and_what_is_read_prints_back() {
    let pieces = [
        "S", "A", "a", "id", " ", " ", " ", "\n", "\nS -> ", "\nA → ", "->", "|", "'", "’", "\"", "ε", "<", ">", "(",
        ")", "[", "]", "{", "}", "*", "+", "-", "$", "#", "//", "/*", "*/", ";", "%prec ", "\n%left ", "\\", "é", "1",
        ".", "\0", "=", ":", "\n%token", "(1)", "(2)", "②", "₁", "..", "'a'", "'c'", "[a-c]", "; A -> ", ",", "/",
    ];
    let options = [
        Options::default(),
        Options { ebnf: true, ..Options::default() },
        Options { compact: true, ..Options::default() },
        Options { ebnf: true, compact: true, terminals: vec!["id".to_owned()], or: None },
        Options { or: Some("/".to_owned()), ..Options::default() },
    ];
    let (mut rng, mut read_back) = (Rng::new(1), 0);
    for _ in 0..20_000 {
        let text: String = ["S -> "].into_iter().chain((0..rng.below(12)).map(|_| *rng.pick(&pieces))).collect();
        let first = read(&text, rng.pick(&options));
        assert!(first.ranges.iter().all(|range| text.get(range.clone()).is_some()), "{text:?}");
        let Some(surface) = first.surface else { continue };
        let printed = print::grammar(&surface);
        let again = read(&printed, &Options { ebnf: print::uses_ebnf(&surface), ..Options::default() }).surface;
        assert_eq!(again.as_ref().map(print::grammar).as_ref(), Some(&printed), "{text:?}");
        read_back += 1;
    }
    assert!(read_back > 5_000, "{read_back}");
}
