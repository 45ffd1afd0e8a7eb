//! Yacc and Bison files.

#![no_main]

use sentential_core::notation::yacc;
use sentential_fuzz::grammars::check_text;

libfuzzer_sys::fuzz_target!(|text: &str| check_text(text, &yacc::read(text).read));
