//! Words the syntax errors of one input.

use super::location::Locator;
use super::text::quote;
use super::{Details, ErrorKind, Expected, ParseError};
use crate::Span;
use crate::fork::DEFAULT_MAX_WORK;
use crate::tables::{GrammarTables, Rule};
use crate::token::{Lexeme, Token};
use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A message names at most this many expected tokens, or inserted ones.
pub(super) const MAX_LISTED: usize = 10;

/// Most messages are shorter.
const USUAL_LENGTH: usize = 96;

/// What the parser and the lexer know at a syntax error.
pub(crate) struct Surroundings {
    pub expected: Expected,
    pub opened_at: Option<Span>,
    /// Whether more text could make the last tokens into acceptable ones.
    pub could_change: bool,
}

/// Makes the syntax errors of one input. Asked in input order, it takes linear time in all.
pub(crate) struct Reporter<'input> {
    pub(super) grammar: &'static GrammarTables,
    pub(super) source: &'input [u8],
    locator: Locator<'input>,
}

impl<'input> Reporter<'input> {
    pub fn new(grammar: &'static GrammarTables, source: &'input [u8]) -> Self {
        Reporter { grammar, source, locator: Locator::new(source) }
    }

    /// `found` cannot come where it does.
    pub fn unexpected(&mut self, found: Lexeme, surroundings: Surroundings) -> ParseError {
        let Surroundings { expected: Expected { tokens: expected, help }, opened_at, could_change } = surroundings;
        let known_mistake = self.grammar.token_error(found.token);
        let kind = match found.token {
            Token::END => ErrorKind::UnexpectedEnd,
            token if token.is_valid() && known_mistake.is_none() => ErrorKind::UnexpectedToken,
            _ => ErrorKind::InvalidToken,
        };
        let text = quote(self.source, found.span).filter(|_| found.token != Token::END);
        let text = text.as_deref().unwrap_or_else(|| self.grammar.label(found.token));
        let names = expected.iter().map(|&(token, _)| self.grammar.token_name(token)).collect();
        let message = match (known_mistake, found.token) {
            (Some(message), _) => message.to_owned(),
            (_, Token::UNTERMINATED) => format!("unterminated {text}"),
            (_, Token::BAD_INDENTATION) => "this line's indentation matches no open block".to_owned(),
            _ if expected.is_empty() => format!("unexpected {text}"),
            _ => {
                let mut message = String::with_capacity(USUAL_LENGTH);
                message.push_str("expected ");
                self.list(&expected, &mut message);
                message + ", found " + text + self.flaw(found)
            }
        };
        let is_blank = self.source.get(found.span.start).is_some_and(u8::is_ascii_whitespace);
        let details = Details {
            expected: names,
            help,
            opened_at,
            is_incomplete: could_change || (kind == ErrorKind::UnexpectedEnd && !expected.is_empty()),
            lacks_skip: is_blank && found.token == Token::INVALID && !self.grammar.has_skips(),
            ..Details::new(kind, found.span, self.locator.locate(found.span.start), message)
        };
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
        self.error(ErrorKind::TooDeep, span, format!("nested too deeply: the limit is {}", self.grammar.max_depth()))
    }

    /// Recursive descent ran out of stack at `span`, within the grammar's limit.
    pub fn out_of_stack(&mut self, span: Span) -> ParseError {
        self.error(ErrorKind::TooDeep, span, "nested too deeply for the stack".to_owned())
    }

    /// The work ran out at the token at `span`.
    pub fn too_complex(&mut self, span: Span) -> ParseError {
        let message = format!(
            "too many ways to read this: the limit is {} steps for each token",
            self.grammar.max_work().unwrap_or(DEFAULT_MAX_WORK)
        );
        self.error(ErrorKind::TooComplex, span, message)
    }

    /// `rule` derives the text at `span` in two equally good ways.
    pub fn ambiguous(&mut self, span: Span, rule: Rule) -> ParseError {
        let text = quote(self.source, span).unwrap_or_else(|| "the text here".to_owned());
        let owner = self.grammar.owner(rule).map(|owner| format!(" in `{}`", self.grammar.rule_name(owner)));
        let name = format!("`{}`{}", self.grammar.rule_name(rule), owner.unwrap_or_default());
        self.error(ErrorKind::Ambiguous, span, format!("ambiguous input: {text} can be read as {name} in two ways"))
    }

    fn error(&mut self, kind: ErrorKind, span: Span, message: String) -> ParseError {
        ParseError::new(Details::new(kind, span, self.locator.locate(span.start), message), None)
    }

    /// Adds "a, b or c", with the names of sets first. In a list that is cut, what ends a construct comes before those.
    fn list(&self, expected: &[(Token, Option<&'static str>)], out: &mut String) {
        let mut labels = self.first_labels(expected, MAX_LISTED + 1, &|_, set| u32::from(set.is_none()));
        let mut count = labels.len();
        if count > MAX_LISTED {
            let lone = expected.iter().filter(|(_, set)| set.is_none());
            let least = lone.map(|&(token, _)| self.grammar.token_rank(token)).min();
            labels = self.first_labels(expected, MAX_LISTED - 2, &|token, set| match (
                set,
                self.grammar.token_rank(token),
            ) {
                (None, rank) if Some(rank) == least => 0,
                (Some(_), _) => 1,
                (None, rank) => rank + 1,
            });
            count = self.count_labels(expected);
        }
        for (index, (_, label)) in labels.iter().enumerate() {
            out.push_str(match index {
                0 => "",
                _ if index + 1 == count => " or ",
                _ => ", ",
            });
            out.push_str(label);
        }
        if labels.len() < count {
            out.push_str(&format!(" or {} others", count - labels.len()));
        }
    }

    /// What a message calls the first tokens in the order of `key`. A label that several have comes once.
    fn first_labels(
        &self,
        expected: &[(Token, Option<&'static str>)],
        count: usize,
        key: &dyn Fn(Token, Option<&str>) -> u32,
    ) -> Vec<(u32, &'static str)> {
        let mut labels: Vec<(u32, &str)> = Vec::with_capacity(count + 1);
        for &(token, set) in expected {
            let key = key(token, set);
            let place = labels.iter().take_while(|&&(other, _)| other <= key).count();
            if place == count {
                continue;
            }
            let label = set.unwrap_or_else(|| self.grammar.label(token));
            if labels[..place].iter().all(|&(_, other)| other != label) {
                labels.retain(|&(_, other)| other != label);
                labels.insert(place, (key, label));
                labels.truncate(count);
            }
        }
        labels
    }

    fn count_labels(&self, expected: &[(Token, Option<&'static str>)]) -> usize {
        let mut sorted = Vec::with_capacity(expected.len());
        for &(token, set) in expected {
            let label = set.unwrap_or_else(|| self.grammar.label(token));
            if let Err(place) = sorted.binary_search(&label) {
                sorted.insert(place, label);
            }
        }
        sorted.len()
    }
}
