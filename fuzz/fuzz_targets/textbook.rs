//! Textbook notation, under each way of reading it.

#![no_main]

use sentential_core::notation::textbook::{self, Options};
use sentential_fuzz::grammars::check_text;

libfuzzer_sys::fuzz_target!(|text: &str| {
    for (ebnf, compact) in [(false, false), (true, false), (false, true), (true, true)] {
        let terminals = if compact { vec!["id".to_owned(), ":=".to_owned()] } else { Vec::new() };
        check_text(text, &textbook::read(text, &Options { ebnf, compact, terminals }));
    }
});
