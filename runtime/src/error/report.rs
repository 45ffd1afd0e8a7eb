//! Words the errors of one input.

use super::text::{Locator, newlines, quote};
use super::{Details, Edit, ErrorKind, ParseError, Repair};
use crate::Span;
use crate::tables::{GrammarTables, Rule, Symbol};
use crate::token::{Lexeme, Token};
use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A message names at most this many expected tokens, or inserted ones.
const MAX_LISTED: usize = 10;
/// A message describes at most this many places of a repair.
const MAX_PLACES: usize = 3;

/// Makes the syntax errors of one input. Asked in input order, it takes linear time in all.
pub struct Reporter<'input> {
    grammar: &'static GrammarTables,
    source: &'input [u8],
    locator: Locator<'input>,
}

/// The edits at one place, between two tokens that were kept.
#[derive(Default)]
pub(crate) struct Patch {
    /// The end of the token before.
    pub at: usize,
    pub inserted: Vec<Token>,
    pub deleted: Vec<Span>,
    /// The token after.
    pub before: Span,
}

impl<'input> Reporter<'input> {
    pub fn new(grammar: &'static GrammarTables, source: &'input [u8]) -> Self {
        Reporter { grammar, source, locator: Locator::new(source) }
    }

    /// `found` cannot come where it does. `expected` may be in any order, with repeats and `error`.
    pub fn unexpected(&mut self, found: Lexeme, expected: &[Token]) -> ParseError {
        let mut sorted = expected.to_vec();
        sorted.sort_unstable();
        let listed = self.grammar.tokens().filter(|token| sorted.binary_search(token).is_ok());
        self.unexpected_with_rules(found, &listed.map(|token| (token, None)).collect::<Vec<_>>())
    }

    /// `expected` is in the grammar's order, each token with the rule that stands for it in the message, if any.
    pub(crate) fn unexpected_with_rules(&mut self, found: Lexeme, expected: &[(Token, Option<Rule>)]) -> ParseError {
        let kind = match found.token {
            Token::END => ErrorKind::UnexpectedEnd,
            token if token.is_valid() => ErrorKind::UnexpectedToken,
            _ => ErrorKind::InvalidToken,
        };
        let text = quote(self.source, found.span).filter(|_| found.token != Token::END);
        let text = text.as_deref().unwrap_or_else(|| self.grammar.label(Symbol::Token(found.token)));
        let message = if found.token == Token::UNTERMINATED {
            format!("unterminated {text}")
        } else if expected.is_empty() {
            format!("unexpected {text}")
        } else {
            format!("expected {}, found {text}{}", self.alternatives(expected), self.flaw(found))
        };
        let mut details = Details::new(kind, found.span, self.locator.locate(found.span.start), message);
        details.expected = expected.iter().map(|&(token, _)| self.grammar.token_name(token)).collect();
        ParseError::new(details, None)
    }

    /// Without this, a bad string would read as "expected a string, found" what looks like one.
    fn flaw(&self, found: Lexeme) -> &'static str {
        match self.source.get(found.span.range()).filter(|_| found.token == Token::INVALID) {
            Some([open @ (b'"' | b'\'' | b'`'), .., last]) if last == open => ", which is malformed",
            Some([b'"' | b'\'' | b'`', .., _]) => ", which has no closing quote",
            _ => "",
        }
    }

    /// The token at `span` nests past the grammar's limit.
    pub fn too_deep(&mut self, span: Span) -> ParseError {
        self.too_deep_because(span, format!("nested too deeply: the limit is {}", self.grammar.max_depth()))
    }

    /// Recursive descent ran out of stack at `span`, within the grammar's limit.
    pub fn out_of_stack(&mut self, span: Span) -> ParseError {
        self.too_deep_because(span, "nested too deeply for the stack".to_owned())
    }

    fn too_deep_because(&mut self, span: Span, message: String) -> ParseError {
        ParseError::new(Details::new(ErrorKind::TooDeep, span, self.locator.locate(span.start), message), None)
    }

    /// Notes on `error` that panic mode went on after it, and skipped the tokens in `skipped`.
    pub fn note_panic(&self, error: &mut ParseError, skipped: Span) {
        let details = &mut error.0.details;
        if let Some(text) = quote(self.source, skipped) {
            details.message += &format!("; skipped {text}");
        }
        details.repair = Some(Repair::Panic(skipped));
    }

    /// Notes on `error` the edits that repaired it.
    pub(crate) fn note_patches(&self, error: &mut ParseError, patches: &[Patch]) {
        let mut done: Vec<String> = patches.iter().take(MAX_PLACES).map(|patch| self.describe(patch, error)).collect();
        if patches.len() > MAX_PLACES {
            done.push("…".to_owned());
        }
        let mut edits = Vec::new();
        for Patch { at, inserted, deleted, .. } in patches {
            edits.extend(inserted.iter().map(|&token| Edit::Insert { token: self.grammar.token_name(token), at: *at }));
            edits.extend(deleted.iter().map(|&span| Edit::Delete(span)));
        }
        let details = &mut error.0.details;
        details.message += &format!("; {}", done.join("; "));
        details.repair = Some(Repair::Edits(edits));
    }

    fn describe(&self, patch: &Patch, error: &ParseError) -> String {
        let labels = patch.inserted.iter().take(MAX_LISTED).map(|&token| self.grammar.label(Symbol::Token(token)));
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
        let place = deleted.map_or(patch.before, |(first, last)| Span::new(first.start, last.end));
        let text = quote(self.source, place);
        let (is_elsewhere, quoted) = (place.start != error.span().start, text.as_deref().unwrap_or("a token"));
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

    /// "a, b or c", with rules before tokens.
    fn alternatives(&self, expected: &[(Token, Option<Rule>)]) -> String {
        let rules = expected.iter().filter_map(|&(_, rule)| rule.map(Symbol::Rule));
        let tokens = expected.iter().filter(|(_, rule)| rule.is_none()).map(|&(token, _)| Symbol::Token(token));
        let mut labels: Vec<&str> = Vec::new();
        for label in rules.chain(tokens).map(|symbol| self.grammar.label(symbol)) {
            if !labels.contains(&label) {
                labels.push(label);
            }
        }
        match labels.as_slice() {
            [most @ .., last] if (1..MAX_LISTED).contains(&most.len()) => format!("{} or {last}", most.join(", ")),
            all if all.len() > MAX_LISTED => {
                let (shown, others) = all.split_at(MAX_LISTED - 2);
                format!("{} or {} others", shown.join(", "), others.len())
            }
            only => only.concat(),
        }
    }
}
