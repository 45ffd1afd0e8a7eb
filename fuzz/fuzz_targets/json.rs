//! The JSON example.

#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../examples/json/grammar.rs"]
mod grammar;

#[path = "../../examples/json/value.rs"]
mod value;

use grammar::json::value::{parse, recover, tree};
use sentential_fuzz::parsers::check;

libfuzzer_sys::fuzz_target!(|input: &str| check(input.as_bytes(), parse(input), recover(input), tree(input)));
