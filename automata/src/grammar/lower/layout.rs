//! What `newline` and `brackets` say about other tokens, and the mistakes in those lines.

use super::declarations::{Declarations, TokenKey, suggest};
use crate::diagnostic::Diagnostic;
use crate::grammar::Roles;
use crate::notation::{LayoutToken, Matcher, Mode, Surface, TokenDecl, TokenRef};
use std::collections::HashMap;

/// The roles of each token that those lines name.
pub fn roles(surface: &Surface, known: &Declarations, errors: &mut Vec<Diagnostic>) -> HashMap<TokenKey, Roles> {
    let mut roles = HashMap::<TokenKey, Roles>::new();
    let mut give = |member: &TokenRef, role: fn(&mut Roles) -> &mut bool| match (known.key(member), member) {
        (TokenKey::Level(_), TokenRef::Name(name)) => {
            if known.is_not_a_rule(member, errors) {
                errors.push(suggest(name, "token", known.tokens.keys().copied()));
            }
        }
        (TokenKey::Declared(index), _) if layout_of(&surface.tokens[index]).is_some() => {
            let title = format!("`{}` has no text, so it is not allowed here", member.written());
            errors.push(Diagnostic::error(member.place(), title));
        }
        (key, _) => {
            let own = roles.entry(key).or_default();
            let was_both = own.opens && own.closes;
            *role(own) = true;
            if own.opens && own.closes && !was_both {
                let title = format!("`{}` both opens and closes a bracket", member.written());
                let help = "leave this pair out, or give its ends different tokens";
                errors.push(Diagnostic::error(member.place(), title).help(help));
            }
        }
    };
    for [opening, closing] in &surface.brackets {
        give(opening, |roles| &mut roles.opens);
        give(closing, |roles| &mut roles.closes);
    }
    for token in &surface.tokens {
        if let Some(LayoutToken::Newline(ends)) = layout_of(token) {
            ends.after.iter().for_each(|member| give(member, |roles| &mut roles.ends_line));
            ends.before.iter().for_each(|member| give(member, |roles| &mut roles.starts_line));
        }
    }
    check_lines(surface, known, errors);
    roles
}

fn layout_of(token: &TokenDecl) -> Option<&LayoutToken> {
    if let Matcher::Layout(layout) = &token.matcher { Some(layout) } else { None }
}

fn check_lines(surface: &Surface, known: &Declarations, errors: &mut Vec<Diagnostic>) {
    let lines = |keyword| {
        let is_first_name = move |token: &&TokenDecl| match layout_of(token) {
            None | Some(LayoutToken::Dedent) => false,
            Some(layout) => layout.keyword() == keyword,
        };
        surface.tokens.iter().filter(is_first_name).map(|token| token.place)
    };
    for keyword in ["newline", "indent"] {
        if let (Some(first), Some(second)) = (lines(keyword).next(), lines(keyword).nth(1)) {
            errors.push(
                Diagnostic::error(second, format!("duplicate `{keyword}` line"))
                    .related(first, "it is first declared here"),
            );
        }
    }
    if let (Some(indent), None) = (lines("indent").next(), lines("newline").next()) {
        let error = Diagnostic::error(indent, "`indent` needs a `newline` line");
        errors.push(error.note("indentation counts only after the end of a line").help("add `newline NL;`"));
    }
    for (member, mode) in &surface.modes {
        let TokenKey::Declared(index) = known.key(member) else { continue };
        let keyword = match (layout_of(&surface.tokens[index]), mode) {
            (None, _) | (Some(LayoutToken::Newline(_)), Mode::Contextual) => continue,
            (_, Mode::Verbatim) => "verbatim",
            _ => "contextual",
        };
        let error = Diagnostic::error(member.place(), format!("`{}` cannot be `{keyword}`", member.written()));
        errors.push(error.note("of the tokens without text, only that of `newline` can be `contextual`"));
    }
}
