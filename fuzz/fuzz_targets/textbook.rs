//! Textbook notation, under each way of reading it.

#![no_main]

use sentential_core::notation::textbook::{self, Options};
use sentential_fuzz::grammars::check_text;
use sentential_fuzz::words::mutate;

const WORDS: &str =
    "| | | ε A B S a b + ( ) [ ] { } a* A? $ \nA-> \nB-> \nS'-> \n%left \n%right \n%nonassoc %prec %prefer ";

libfuzzer_sys::fuzz_target!(|text: &str| {
    for (ebnf, compact) in [(false, false), (true, false), (false, true), (true, true)] {
        let terminals = if compact { vec!["id".to_owned(), ":=".to_owned()] } else { Vec::new() };
        let or = (ebnf && compact).then(|| "/".to_owned());
        check_text(text, &textbook::read(text, &Options { ebnf, compact, terminals, or }));
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    mutate(data, size, most, seed, WORDS)
});
