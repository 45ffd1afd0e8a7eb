//! What `tree` did about an error, as data and in words.

use super::ParseError;
use super::location::newlines;
use super::report::{MAX_LISTED, Reporter};
use super::text::quote;
use crate::Span;
use crate::token::Token;
use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A message describes at most this many places of a repair.
const MAX_PLACES: usize = 3;

/// What `tree` did to go on after an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair {
    /// It parsed the input as if these edits were made. They are in input order, and may start before the error.
    Edits(Vec<Edit>),
    /// It found no edits, so it used panic mode: it left rules unfinished, and skipped the tokens in this span.
    Panic(Span),
}

/// One step of a [`Repair`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// A token was missing.
    Insert {
        /// Its name, as in [`ParseError::expected`].
        token: &'static str,
        /// Its offset: the end of the token before it.
        at: usize,
    },
    /// The token or invalid text in this span was left out.
    Delete(Span),
}

/// The edits at one place, between two tokens that were kept.
#[derive(Default)]
pub(crate) struct Patch {
    /// The end of the token before.
    pub at: usize,
    pub inserted: Vec<Token>,
    pub deleted: Vec<(Token, Span)>,
    /// The token after.
    pub before: Span,
}

impl Reporter<'_> {
    /// Notes on `error` that panic mode went on after it, and skipped the tokens in `skipped`.
    #[inline]
    pub fn note_panic(&self, error: &mut ParseError, skipped: Span) {
        let details = &mut error.0.details;
        if let Some(text) = quote(self.source, skipped) {
            details.message += &format!("; skipped {text}");
        }
        details.repair = Some(Repair::Panic(skipped));
    }

    /// Notes on `error` the edits that repaired it.
    #[inline]
    pub fn note_patches(&self, error: &mut ParseError, patches: &[Patch]) {
        let mut done: Vec<String> = patches.iter().take(MAX_PLACES).map(|patch| self.describe(patch, error)).collect();
        if patches.len() > MAX_PLACES {
            done.push("…".to_owned());
        }
        let mut edits = Vec::new();
        for Patch { at, inserted, deleted, .. } in patches {
            edits.extend(inserted.iter().map(|&token| Edit::Insert { token: self.grammar.token_name(token), at: *at }));
            edits.extend(deleted.iter().map(|&(_, span)| Edit::Delete(span)));
        }
        let details = &mut error.0.details;
        details.message += &format!("; {}", done.join("; "));
        details.repair = Some(Repair::Edits(edits));
    }

    #[inline]
    fn describe(&self, patch: &Patch, error: &ParseError) -> String {
        let labels = patch.inserted.iter().take(MAX_LISTED).map(|&token| self.grammar.label(token));
        // Quoted tokens read as the text itself, but a name such as "a number" would run into its neighbour.
        let (mut inserted, mut after_name) = (String::new(), false);
        for label in labels {
            let is_name = !label.starts_with('`');
            if !inserted.is_empty() {
                inserted += if is_name || after_name { " then " } else { " " };
            }
            inserted += label;
            after_name = is_name;
        }
        if patch.inserted.len() > MAX_LISTED {
            inserted += &format!(" and {} more", patch.inserted.len() - MAX_LISTED);
        }
        let deleted = patch.deleted.first().zip(patch.deleted.last());
        let place = deleted.map_or(patch.before, |(first, last)| Span::new(first.1.start, last.1.end));
        let text = quote(self.source, place);
        let textless = match patch.deleted.first() {
            Some((Token::BAD_INDENTATION, _)) => "the indentation",
            Some(&(token, _)) if token.is_valid() => self.grammar.label(token),
            _ => "a token",
        };
        let (is_elsewhere, quoted) = (place.start != error.span().start, text.as_deref().unwrap_or(textless));
        let mut words = match deleted {
            Some(_) if inserted.is_empty() => format!("skipped {quoted}"),
            Some(_) => format!("replaced {quoted} with {inserted}"),
            None if is_elsewhere && text.is_some() => format!("missing {inserted} before {quoted}"),
            None => format!("missing {inserted}"),
        };
        let lines_up = self.source.get(place.start..error.span().start).map_or(0, newlines);
        if lines_up > 0 {
            words += &format!(" on line {}", error.line() - lines_up);
        }
        words
    }
}
