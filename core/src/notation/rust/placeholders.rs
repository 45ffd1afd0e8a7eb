//! Fills the gaps of a half-typed grammar, so that the rest of it gets its types.

use super::{NO_ENTRY, Places};
use crate::ids::Place;
use crate::notation::{
    Alternative, Attributes, Matcher, Name, Pattern, Rule, Surface, Term, TermKind, TokenDecl, TokenRef,
};
use proc_macro2::Span;
use std::collections::HashMap;

pub(super) fn unknown_symbol(place: Place) -> Term {
    Term::new(TermKind::Name { name: Name::new("", place), arguments: Vec::new() }, place)
}

/// Stands for a pattern that is not known yet.
pub(super) fn any_character(place: Place) -> Matcher {
    Matcher::Pattern(Pattern { regex: ".".to_owned(), place })
}

fn calls(caller: &Rule, rule: &Rule) -> bool {
    let names_it = |term: &Term| matches!(&term.kind, TermKind::Name { name, .. } if name.text == rule.name.text);
    caller.all_terms().into_iter().any(names_it)
}

/// A grammar for [`lower_despite_errors`](crate::grammar::lower_despite_errors), in which every rule is in use.
/// The names that it adds have no tokens at their place.
pub fn with_placeholders(partial: &Surface, places: &mut Places) -> Surface {
    let mut surface = partial.clone();
    let (nowhere, ty) = (places.add(Span::call_site(), Span::call_site()), Some(places.unknown_type()));
    let mut arities = HashMap::new();
    let mut uses = Vec::new();
    for rule in &mut surface.rules {
        arities.entry(rule.name.text.clone()).or_insert(rule.parameters.len());
        rule.public &= rule.parameters.is_empty();
        if rule.alternatives.is_empty() {
            rule.alternatives.push(Alternative::new(vec![unknown_symbol(nowhere)], nowhere));
        }
    }
    // Only an instance of a rule with parameters has types.
    let (mut unreached, mut pending): (Vec<_>, Vec<_>) = partial.rules.iter().partition(|it| !it.parameters.is_empty());
    while !unreached.is_empty() {
        let Some(rule) = pending.pop() else {
            // A rule that another calls gets better types from that call, unless they call each other.
            let is_root =
                |rule: &&Rule| unreached.iter().all(|other| std::ptr::eq(*rule, *other) || !calls(other, rule));
            let root = unreached.remove(unreached.iter().position(is_root).unwrap_or(0));
            let name = Name::new(&root.name.text, nowhere);
            uses.push(Term::new(TermKind::Name { name, arguments: Vec::new() }, nowhere));
            pending.push(root);
            continue;
        };
        pending.extend(unreached.extract_if(.., |other| calls(rule, other)));
    }
    let is_entry = partial.rules.iter().all(|rule| !rule.parameters.is_empty());
    surface.rules.push(Rule {
        attributes: Attributes::default(),
        public: false,
        name: Name::new(if is_entry { NO_ENTRY } else { "__unused" }, nowhere),
        parameters: Vec::new(),
        ty: ty.clone(),
        alternatives: vec![Alternative::new(uses, nowhere)],
    });
    if surface.entries().any(|entry| !entry.parameters.is_empty()) {
        surface.rules.iter_mut().filter(|rule| rule.parameters.is_empty()).take(1).for_each(|rule| rule.public = true);
    }
    surface.each_term(&mut |term| {
        if let TermKind::Name { name, arguments } = &mut term.kind {
            arguments.resize(arities.get(&name.text).copied().unwrap_or(0), unknown_symbol(nowhere));
        }
    });
    for token in &mut surface.tokens {
        token.attributes.error = None;
        if let TokenRef::Name(name) = &token.name {
            arities.insert(name.text.clone(), 0);
        }
    }
    for rule in &surface.rules {
        for term in rule.all_terms() {
            if let TermKind::Name { name, .. } = &term.kind
                && !arities.contains_key(&name.text)
                && rule.parameters.iter().all(|parameter| parameter.text != name.text)
            {
                arities.insert(name.text.clone(), 0);
                let name = TokenRef::Name(Name::new(&name.text, nowhere));
                let token = TokenDecl::plain(Attributes::default(), name, any_character(nowhere), nowhere);
                surface.tokens.push(TokenDecl { ty: ty.clone(), ..token });
            }
        }
    }
    surface
}
