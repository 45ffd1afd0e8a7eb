//! Warnings about rules and tokens that nothing uses.

use crate::analysis::Useless;
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{Place, TokenId};
use crate::notation::{Notation, Surface};
use crate::set::TokenSet;

pub(super) fn warnings(surface: &Surface, written: &Grammar, useless: &Useless) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if Lint::Unused.is_allowed_by(&surface.header.allow) {
        return warnings;
    }
    let mut warn = |place: Place, title: String, note: String| {
        let warning = Diagnostic::warning(Lint::Unused, place, title).note(note);
        warnings.push(match surface.notation {
            Notation::Rust => warning.help("use it, remove it, or put `#[allow(unused)]` before it"),
            Notation::Yacc | Notation::Textbook => warning,
        });
    };

    let mut reached = vec![false; surface.rules.len()];
    for (id, rule) in written.rules.enumerate() {
        reached[rule.written_in] |= !rule.is_helper() && !useless.contains(id);
    }
    let entries = super::words::listed(written.entries.iter().map(|&entry| super::words::rule(written, entry)), "or");
    for (rule, _) in surface.rules.iter().zip(reached).filter(|(_, reached)| !reached) {
        if !Lint::Unused.is_allowed_by(&rule.attributes.allow) {
            let title = format!("rule `{}` is never used", rule.name.written());
            warn(rule.name.place, title, format!("parsing starts at {entries}, which never leads to it"));
        }
    }

    // A token of an unused rule is covered by that rule's warning, or by its `allow`.
    let mut named = TokenSet::from_iter([TokenId::END, TokenId::ERROR]);
    for &symbol in written.productions.iter().flat_map(|production| &production.rhs) {
        if let Symbol::Token(token) = symbol {
            named.insert(token);
        }
    }
    let lent = surface.tokens.iter().filter_map(|token| Some(token.pattern_of.as_ref()?.written())).collect::<Vec<_>>();
    for (id, token) in written.tokens.enumerate().filter(|(_, token)| !lent.contains(&token.name)) {
        // Yacc declares a token for each name that only stands for a level.
        let names_level = surface.notation != Notation::Rust && token.level.is_some();
        if token.declared
            && token.error.is_none()
            && !named.contains(id)
            && !names_level
            && !Lint::Unused.is_allowed_by(&token.allow)
        {
            warn(token.place, format!("token `{}` is never used", token.name), "no rule refers to it".to_owned());
        }
    }
    warnings
}
