//! Words the syntax errors of one input.

use super::location::Locator;
use super::text::quote;
use super::{Details, ErrorKind, ParseError};
use crate::Span;
use crate::fork::DEFAULT_MAX_WORK;
use crate::tables::{GrammarTables, Rule, Symbol};
use crate::token::{Lexeme, Token};
use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// A message names at most this many expected tokens, or inserted ones.
pub(super) const MAX_LISTED: usize = 10;

/// A token that could come next, with the `#[display]` rule that stands for it in the message, if any.
pub(crate) type Expected = (Token, Option<Rule>);

/// A rule stands for its FIRST set if all of that is among `tokens`, and `can_start` says so with one of them next.
pub(crate) fn with_displayed_rules(
    grammar: &GrammarTables,
    tokens: Vec<Token>,
    can_start: &mut dyn FnMut(Rule, Token) -> bool,
) -> Vec<Expected> {
    let mut expected: Vec<Expected> = tokens.iter().map(|&token| (token, None)).collect();
    for (rule, first) in grammar.displayed_rules() {
        let index_of = |token| tokens.iter().position(|&other| other == token);
        let Some(indexes) = first.map(index_of).collect::<Option<Vec<usize>>>() else { continue };
        let adds_a_token = indexes.iter().any(|&index| expected[index].1.is_none());
        if adds_a_token && indexes.iter().any(|&index| can_start(rule, tokens[index])) {
            for index in indexes {
                expected[index].1.get_or_insert(rule);
            }
        }
    }
    expected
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

    /// `found` cannot come where it does. `expected` is in the order of [`GrammarTables::tokens`].
    pub fn unexpected(&mut self, found: Lexeme, expected: &[Expected]) -> ParseError {
        let kind = match found.token {
            Token::END => ErrorKind::UnexpectedEnd,
            token if token.is_valid() => ErrorKind::UnexpectedToken,
            _ => ErrorKind::InvalidToken,
        };
        let text = quote(self.source, found.span).filter(|_| found.token != Token::END);
        let text = text.as_deref().unwrap_or_else(|| self.grammar.label(Symbol::Token(found.token)));
        let message = if found.token == Token::UNTERMINATED {
            format!("unterminated {text}")
        } else if found.token == Token::BAD_INDENTATION {
            "this line's indentation matches no open block".to_owned()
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

    /// "a, b or c", with rules before tokens.
    fn alternatives(&self, expected: &[Expected]) -> String {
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
