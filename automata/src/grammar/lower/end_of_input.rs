//! The message for `EOF`, which other generators have and no pattern can declare.

use crate::diagnostic::Diagnostic;
use crate::notation::{Alternative, Name, Notation, Rule, Term, TermKind, print};

/// Whether an undefined name stands for the end of input. `END` may as well be a keyword, unless it is an alternative to one
/// other symbol.
pub fn is_meant(name: &Name, within: &Rule) -> bool {
    match name.text.to_lowercase().replace(['_', '-'], "").as_str() {
        "eof" | "eoi" | "eos" | "endofinput" | "endoffile" | "endmarker" => true,
        "end" => as_list(name, within).is_some(),
        _ => false,
    }
}

/// Says that no such token is needed, and how to write the list that it was meant for.
pub fn error(name: &Name, within: &Rule) -> Diagnostic {
    let error = Diagnostic::error(name.place, format!("there is no token `{}` for the end of input", name.written()))
        .note("`parse` always requires the input to end where the entry point does");
    error.help(match as_list(name, within) {
        Some(list) => format!("to let the last item go without its terminator, write `{list}`"),
        None => {
            "remove it; to let the last item of a list go without its terminator, write `Item* %% \"\\n\"`".to_owned()
        }
    })
}

/// `X* %% S` for `(X (S | EOF))*`, and for an alternative `X (S | EOF)` that is repeated elsewhere.
fn as_list(name: &Name, within: &Rule) -> Option<String> {
    let (items, terminator, whole) = within.all_alternatives().find_map(|alternative| {
        let (last, items) = alternative.terms.split_last()?;
        Some((items, terminator(last, name)?, alternative.place))
    })?;
    let repeats_once_or_more = |term: &&Term| match &term.kind {
        TermKind::Repeat { item, at_least_one: true, .. } => {
            matches!(&item.kind, TermKind::Group(inner) if inner[0].place == whole)
        }
        _ => false,
    };
    let count = if within.all_terms().iter().any(repeats_once_or_more) { '+' } else { '*' };
    let shape = |term| print::term_shape(term, Notation::Rust);
    let item = match items {
        [] => "Item".to_owned(),
        [only] if matches!(only.kind, TermKind::Name { .. } | TermKind::Literal(_)) => shape(only),
        _ => format!("({})", items.iter().map(shape).collect::<Vec<_>>().join(" ")),
    };
    Some(format!("{item}{count} %% {}", shape(terminator)))
}

/// The `S` of `(S | EOF)`.
fn terminator<'a>(term: &'a Term, end: &Name) -> Option<&'a Term> {
    let TermKind::Group(alternatives) = &term.kind else { return None };
    let only = |alternative: &'a Alternative| if let [only] = &alternative.terms[..] { Some(only) } else { None };
    let is_end = |term: &Term| matches!(&term.kind, TermKind::Name { name, .. } if name.text == end.text);
    let [a, b] = &alternatives[..] else { return None };
    match (only(a)?, only(b)?) {
        (other, end) | (end, other) if is_end(end) => Some(other),
        _ => None,
    }
}
