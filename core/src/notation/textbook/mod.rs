//! Grammars as they are written in books and course notes: `E -> E + T | T`.
//!
//! The text is read in two passes, because only the names of the rules tell what `E'+T` or `a-b` is made of.

mod body;
mod end_marks;
mod lines;
mod rules;
mod spelling;
mod warnings;
mod words;

pub(crate) use end_marks::TERMINATORS;
pub use spelling::{is_empty_word, plain_primes, reads_back_bare};

use super::TextRead;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Brackets, and `*`, `+` and `?` after a symbol, are EBNF and not terminals.
    pub ebnf: bool,
    /// One letter is one symbol.
    pub compact: bool,
    /// Words that are one terminal each, however else they might be read.
    pub terminals: Vec<String>,
}

pub fn read(text: &str, options: &Options) -> TextRead {
    let mut read = TextRead::default();
    let mut surface = None;
    if read.admits_size(text) {
        let text = lines::blank_block_comments(text, options, &mut read);
        let lines = lines::split(&text, options);
        surface = rules::build(&text, &lines, options, &mut read);
    }
    read.finish(surface)
}
