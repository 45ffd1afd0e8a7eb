//! The Lua example.

#![no_main]

#[allow(dead_code, unused_imports)]
#[path = "../../examples/lua/grammar.rs"]
mod grammar;

use grammar::lua::block::{parse, recover, tree};
use sentential_fuzz::parsers::check;

libfuzzer_sys::fuzz_target!(|input: &[u8]| check(input, parse(input), recover(input), tree(input)));
