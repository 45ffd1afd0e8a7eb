//! Alternatives that repeat one another, which Rust notation refuses.

use super::{Alternative, Header, Literal, Term, TermKind};
use crate::ids::Place;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use std::collections::BTreeSet;

impl Literal {
    /// Equal for the literals that the lexer cannot tell apart.
    pub fn folded(&self, header: &Header) -> Vec<u8> {
        match std::str::from_utf8(&self.bytes) {
            _ if !header.ignore_case => self.bytes.clone(),
            Ok(text) if !header.bytes && !text.is_ascii() => {
                text.chars().map(least_case).collect::<String>().into_bytes()
            }
            _ => self.bytes.to_ascii_uppercase(),
        }
    }
}

/// By Unicode's simple case folding, which the lexer uses. `to_lowercase` differs from it, as on `İ` and `ſ`.
fn least_case(letter: char) -> char {
    let mut cases = ClassUnicode::new([ClassUnicodeRange::new(letter, letter)]);
    cases.case_fold_simple();
    cases.ranges()[0].start()
}

/// Equal for terms that match the same symbols in the same way, whatever their bindings and actions.
pub fn shape(terms: &[Term], literal_key: &dyn Fn(&Literal) -> String) -> String {
    let all = |terms: &[Term]| shape(terms, literal_key);
    let one = |term: &Term| all(std::slice::from_ref(term));
    let of_term = |term: &Term| match &term.kind {
        TermKind::Literal(literal) => literal_key(literal) + " ",
        TermKind::Name { name, arguments } => {
            format!("{}<{}> ", name.text, arguments.iter().map(one).collect::<Vec<_>>().join(","))
        }
        TermKind::Error => "error ".to_owned(),
        TermKind::Span => String::new(),
        TermKind::Group(alternatives) => match &alternatives[..] {
            [only] => all(&only.terms),
            _ => format!("({})", alternatives.iter().map(|each| all(&each.terms)).collect::<Vec<_>>().join("|")),
        },
        TermKind::Optional { item, .. } => format!("[{}]", one(item)),
        TermKind::Repeat { item, at_least_one, separator, .. } => {
            let separator = separator.as_ref().map(|separator| (one(&separator.term), separator.trailing));
            let (separator, trailing) = separator.unwrap_or_default();
            format!("{{{}{at_least_one}{separator}{trailing}}}", one(item))
        }
    };
    terms.iter().map(of_term).collect()
}

/// Keeps the first of each, in groups too, and adds the places of the others to `removed`.
pub fn remove_repeats(alternatives: &mut Vec<Alternative>, header: &Header, removed: &mut Vec<Place>) {
    let mut seen = BTreeSet::new();
    alternatives.retain_mut(|alternative| {
        alternative.terms.iter_mut().for_each(|term| remove_inside(term, header, removed));
        let is_new = seen.insert(shape(&alternative.terms, &|literal| format!("{:?}", literal.folded(header))));
        if !is_new {
            removed.push(alternative.place);
        }
        is_new
    });
}

fn remove_inside(term: &mut Term, header: &Header, removed: &mut Vec<Place>) {
    match &mut term.kind {
        TermKind::Group(alternatives) => remove_repeats(alternatives, header, removed),
        _ => term.children_mut().into_iter().for_each(|child| remove_inside(child, header, removed)),
    }
}
