//! Yacc and Bison files.

#![no_main]

use sentential_core::notation::yacc;
use sentential_fuzz::grammars::check_text;
use sentential_fuzz::words::mutate;

const WORDS: &str =
    "| | | ; : a a: b b: 'x' 'y' \"s\" error {} %empty %prec %left %right %nonassoc %precedence %token %start ";

libfuzzer_sys::fuzz_target!(|text: &str| check_text(text, &yacc::read(text).read));

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
    mutate(data, size, most, seed, WORDS)
});
