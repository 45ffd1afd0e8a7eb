//! The names of rules, tokens and parameters.

use super::cursor::Cursor;
use super::{Help, Parsed, Reader};
use crate::notation::Name;
use proc_macro2::TokenTree;

/// The words that start declarations.
pub const KEYWORDS: &[&str] = &["token", "skip", "left", "right", "nonassoc", "contextual", "verbatim", "extern"];

/// These start declarations too, but they do not end a list of tokens: they may be the names of tokens.
pub const SOFT_KEYWORDS: &[&str] = &["newline", "indent", "brackets", "state", "import"];

impl Reader {
    /// `Name` or `<hyphenated-name>`.
    pub(super) fn name(&mut self, cursor: &mut Cursor, what: &str) -> Parsed<Name> {
        let start = *cursor;
        let Some((text, angled)) = take_name(cursor) else {
            return Err(match start.at("<") {
                true => self
                    .error_at(start, "expected a name in angle brackets, as in `<stmt-list>`")
                    .with_help("join its words with `-`; for the token, write `\"<\"`"),
                false => self.expected(start, what),
            });
        };
        Ok(Name { text, angled, place: self.places.keep(cursor.since(start)) })
    }
}

/// The name's text, and whether it has angle brackets.
pub fn take_name(cursor: &mut Cursor) -> Option<(String, bool)> {
    let word = |token: &TokenTree| token.to_string().trim_start_matches("r#").to_owned();
    if cursor.ident().is_some() {
        return Some((word(&cursor.take(1)[0]), false));
    }
    let mut next = *cursor;
    next.eat("<").then(|| next.ident())??;
    let mut text = word(&next.take(1)[0]);
    while next.eat("-") {
        let part = word(next.take(1).first()?);
        part.chars().all(|c| c.is_alphanumeric() || c == '_').then_some(())?;
        text = format!("{text}-{part}");
    }
    next.eat(">").then(|| {
        *cursor = next;
        (text, true)
    })
}
