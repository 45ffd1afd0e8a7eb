//! Writes a whole grammar back as text. Only the textbook reader can say which terminals need quotes.

pub use sentential_automata::notation::print::*;

use super::{Notation, Rule, Surface, TermKind, textbook};
use std::collections::BTreeSet;

/// Text that reads back as the same grammar. Rust notation comes inside `sentential::grammar! { }`.
/// In yacc notation the header's preamble is the declarations.
pub fn grammar(surface: &Surface) -> String {
    match surface.notation {
        Notation::Rust => rust(surface),
        Notation::Yacc => yacc(surface),
        Notation::Textbook => textbook(surface),
    }
}

/// Quotes only the terminals that need it, and those that the reader would warn about.
fn textbook(surface: &Surface) -> String {
    const ROUNDS: usize = 4;
    let options = textbook::Options { ebnf: uses_ebnf(surface), ..textbook::Options::default() };
    let mut to_quote: BTreeSet<String> =
        surface.rules.iter().filter(|rule| !rule.name.angled).map(|rule| rule.name.text.clone()).collect();
    // The reader may take these for the end of the rule, without a warning.
    let ends_all = |mark: &&str| surface.rules.iter().all(|rule| last_literal(rule) == Some(mark.as_bytes()));
    to_quote.extend(textbook::TERMINATORS.into_iter().filter(ends_all).map(str::to_owned));
    for _ in 0..ROUNDS {
        let text =
            textbook_with(surface, &|word| !textbook::reads_back_bare(word, options.ebnf) || to_quote.contains(word));
        let read = textbook::read(&text, &options);
        if read.diagnostics.is_empty() {
            return text;
        }
        to_quote.extend(read.diagnostics.iter().map(|warning| text[read.ranges[warning.place].clone()].to_owned()));
    }
    textbook_with(surface, &|_| true)
}

fn last_literal(rule: &Rule) -> Option<&[u8]> {
    let TermKind::Literal(literal) = &rule.alternatives.last()?.terms.last()?.kind else { return None };
    Some(&literal.bytes)
}
