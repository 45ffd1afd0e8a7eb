//! Grammars as they are written in books and course notes: `E -> E + T | T`.
//!
//! The text is read in two passes, because only the names of the rules tell what `E'+T` or `a-b` is made of.

mod body;
mod class;
mod end_marks;
mod lines;
mod numbers;
mod ranges;
mod rules;
mod spelling;
mod warnings;
mod words;

pub(crate) use end_marks::TERMINATORS;
pub use spelling::{is_empty_word, plain_primes, plain_sign, reads_back_bare};

use super::TextRead;
use spelling::{is_bar, is_letter};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Brackets, and `*`, `+` and `?` after a symbol, are EBNF and not terminals.
    pub ebnf: bool,
    /// One letter is one symbol.
    pub compact: bool,
    /// Words that are one terminal each, however else they might be read.
    pub terminals: Vec<String>,
    /// What separates alternatives besides `|`.
    pub or: Option<String>,
}

impl Options {
    /// The length of the separator of alternatives that `text` starts with.
    fn bar(&self, text: &str) -> Option<usize> {
        let own = self.or.as_deref().filter(|or| {
            text.strip_prefix(or).is_some_and(|rest| !or.ends_with(is_letter) || !rest.starts_with(is_letter))
        });
        own.map(str::len).filter(|&len| len > 0).or(text.chars().next().filter(|&c| is_bar(c)).map(char::len_utf8))
    }
}

/// The grammar that `text` spells, with a warning wherever it could be read another way.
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
