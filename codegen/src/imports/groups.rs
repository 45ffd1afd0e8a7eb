//! Where an exporter keeps the actions whose types have no names. `export::groups` has an example.

use super::Exporter;
use crate::scope::local;
use proc_macro2::Ident;
use sentential_core::ids::Place;
use sentential_core::notation::{Alternative, Surface, Term, TermKind};

/// The place of the rule's alternative that has this block, if the values of its groups only ever go to its actions.
pub fn alternative_of(surface: &Surface, block: Place) -> Option<Place> {
    let has_it = |alternative: &Alternative| alternative.block().is_some_and(|code| code.place == block);
    let rules = surface.rules.iter().filter(|rule| rule.parameters.is_empty());
    let mut alternatives = rules.flat_map(|rule| &rule.alternatives);
    let found = alternatives.find(|it| has_it(it) || it.terms.iter().any(|term| has_group(term, &has_it)))?;
    (found.block().is_some() && found.terms.iter().all(is_closed)).then_some(found.place)
}

fn has_group(term: &Term, test: &dyn Fn(&Alternative) -> bool) -> bool {
    matches!(&term.kind, TermKind::Group(alternatives) if alternatives.iter().any(test))
        || term.children().into_iter().any(|child| has_group(child, test))
}

/// Whether no type of a group with actions must agree with another type.
fn is_closed(term: &Term) -> bool {
    let has_block = |alternative: &Alternative| alternative.block().is_some();
    let is_open = match &term.kind {
        TermKind::Group(alternatives) => alternatives.len() > 1 && !alternatives.iter().all(has_block),
        kind => matches!(kind, TermKind::Name { .. }),
    };
    if is_open { !has_group(term, &has_block) } else { term.children().into_iter().all(is_closed) }
}

/// That of the function which gives all actions of an alternative.
pub fn function_name(exporter: Exporter, alternative: Place) -> Ident {
    local(exporter.name("__actions", alternative))
}
