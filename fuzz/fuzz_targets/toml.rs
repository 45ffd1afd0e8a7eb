//! The TOML example.

#![no_main]

#[path = "../../examples/toml/grammar.rs"]
mod grammar;

use grammar::Document;
use grammar::toml::file::{parse, recover, tree};
use sentential_fuzz::parsers::check;

libfuzzer_sys::fuzz_target!(|input: &str| {
    let new = Document::default;
    check(input.as_bytes(), parse(input, &mut new()), recover(input, &mut new()), tree(input, &mut new()));

    // Printed tables are inline, so a deep one may pass a limit that it kept under headers.
    if let Ok(table) = grammar::parse(input)
        && table.entries.values().all(|value| value.depth() < 100)
    {
        let printed = table.to_string();
        assert_eq!(grammar::parse(&printed).map(|again| again.to_string()), Ok(printed));
    }
});
