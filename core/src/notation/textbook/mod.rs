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

#[cfg(test)]
mod tests {
    use super::{Options, read};
    use crate::grammar::{Lists, lower};
    use crate::notation::{MAX_TEXT_SYMBOLS, print};

    pub fn options(flags: &str) -> Options {
        let terminals = flags.split_whitespace().filter(|word| !word.starts_with("--")).map(str::to_owned).collect();
        let or = flags.split_whitespace().find_map(|word| word.strip_prefix("--or=")).map(str::to_owned);
        Options { ebnf: flags.contains("--ebnf"), compact: flags.contains("--compact"), terminals, or }
    }

    /// The grammar in its plainest spelling, with `; ` between rules. Reading it must bring no message.
    pub fn plain(flags: &str, text: &str) -> String {
        let read = read(text, &options(flags));
        assert_eq!(read.diagnostics, [], "{text}");
        print::grammar(&read.surface.unwrap()).trim_end().replace('\n', "; ")
    }

    #[test]
    fn productions_keep_their_written_order() {
        let surface = read("1 S -> A\n2 A -> a\n3 S -> b", &Options::default()).surface.unwrap();
        let grammar = lower(&surface, Lists::RightRecursive).unwrap();
        assert_eq!(Vec::from_iter(grammar.productions.iter().map(|each| grammar.names(&each.rhs))), ["A", "a", "b"]);
    }

    #[test]
    fn size_and_nesting_are_limited() {
        let title = |flags, text: String| read(&text, &options(flags)).diagnostics[0].title.clone();
        assert!(title("--ebnf", format!("S -> {}", "(".repeat(100_000))).contains("nest"));
        assert!(title("--compact", format!("S -> {}", "|".repeat(2 * MAX_TEXT_SYMBOLS))).contains("more than"));
        assert!(title("", " ".repeat(17 << 20)).contains("larger than"));
    }

    #[test]
    fn a_rule_named_by_a_number_prints_back() {
        let printed = print::grammar(&read("S -> a 7\nb) 7 -> c", &options("")).surface.unwrap());
        assert_eq!(read(&printed, &options("")).surface.unwrap().rules.len(), 2, "{printed}");
    }
}
