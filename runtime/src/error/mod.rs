//! What went wrong, and where.

mod brackets;
mod expected;
mod location;
mod render;
mod repair;
mod report;
mod stream;
mod text;

pub(crate) use brackets::Brackets;
pub(crate) use expected::{Expected, Place, States};
pub(crate) use location::{Location, Locator};
pub(crate) use repair::Patch;
pub use repair::{Edit, Repair};
pub(crate) use report::{Reporter, Surroundings};

use crate::Span;
use crate::drive::Reason;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt::{self, Debug, Display};

/// Why an input was not parsed. It borrows nothing, and is one pointer wide.
///
/// `E` is the grammar's `type Error`, if it has one. The error prints as
/// ``1:5: expected `)` or `+`, found `*` ``; [`render`](Self::render) adds the line and a caret.
#[derive(Clone, PartialEq, Eq)]
pub struct ParseError<E = Infallible>(Box<Inner<E>>);

#[derive(Clone, PartialEq, Eq)]
struct Inner<E> {
    details: Details,
    /// If present, this is the message.
    action: Option<E>,
}

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    span: Span,
    location: Location,
    expected: Box<[&'static str]>,
    message: String,
    repair: Option<Repair>,
    help: Option<&'static str>,
    opened_at: Option<Span>,
    is_incomplete: bool,
    /// It is white space, and the grammar has no skip.
    lacks_skip: bool,
}

/// The sort of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ends too soon.
    UnexpectedEnd,
    /// Text that is not a token, a token that never ends, or indentation that matches no open block.
    InvalidToken,
    /// Nesting past the grammar's limit.
    TooDeep,
    /// An action or a token's conversion failed.
    Action,
    /// Under `glr`, the text has two readings, and no weight favours one.
    Ambiguous,
    /// Following all readings took more steps than `#[max_work]` allows.
    TooComplex,
    /// A sentence of a stream is longer than its limit.
    TooLong,
}

impl<E> ParseError<E> {
    /// What sort of error this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.details.kind
    }

    /// The token that cannot come here, or the text of the action that failed. At the end of input it is empty.
    pub fn span(&self) -> Span {
        self.0.details.span
    }

    /// The line that the span starts on, from 1. A line ends at `\n`.
    pub fn line(&self) -> usize {
        self.0.details.location.line
    }

    /// The column that the span starts in, in characters from 1. A byte-order mark does not count.
    pub fn column(&self) -> usize {
        self.0.details.location.column
    }

    /// Exactly the tokens that could come next, as written in the grammar: `"+"` with its quotes, `NUM`.
    ///
    /// They are sorted, with `end of input` last. Only a syntax error has any.
    pub fn expected(&self) -> &[&'static str] {
        &self.0.details.expected
    }

    /// The text of the innermost `#[help]` whose symbol could have come next.
    pub fn help(&self) -> Option<&'static str> {
        self.0.details.help
    }

    /// For a syntax error, the opening of the innermost bracket that is open.
    pub fn opened_at(&self) -> Option<Span> {
        self.0.details.opened_at
    }

    /// Whether more text could make the input valid: it ends early, or within what could become an acceptable token.
    pub fn is_incomplete(&self) -> bool {
        self.0.details.is_incomplete
    }

    /// For a syntax error from `tree`, what was done about it.
    pub fn repair(&self) -> Option<&Repair> {
        self.0.details.repair.as_ref()
    }

    /// The error of the action that failed, or of an `extern` lexer, in a grammar with `type Error`.
    pub fn action_error(&self) -> Option<&E> {
        self.0.action.as_ref()
    }

    /// As [`action_error`](Self::action_error), by value.
    pub fn into_action_error(self) -> Option<E> {
        self.0.action
    }

    pub(crate) fn of_action(locator: &mut Locator, span: Span, reason: Reason<E>) -> Self {
        let mut error =
            Self::new(Details::new(ErrorKind::Action, span, locator.locate(span.start), String::new()), None);
        error.give_reason(reason);
        error
    }

    /// Makes `reason` the message.
    pub(crate) fn give_reason(&mut self, reason: Reason<E>) {
        match reason {
            Reason::Own(error) => self.0.action = Some(error),
            Reason::Message(message) => self.0.details.message = message.into_string(),
        }
    }

    /// The same error, for a grammar with any `type Error`.
    #[doc(hidden)]
    #[cold]
    pub fn from_syntax(error: ParseError) -> Self {
        Self::new(error.0.details, None)
    }

    /// Adds this error to others that are in input order, after those at the same place.
    pub(crate) fn insert_into(self, errors: &mut Vec<Self>) {
        errors.insert(errors.partition_point(|other| other.span().start <= self.span().start), self);
    }

    fn new(details: Details, action: Option<E>) -> Self {
        ParseError(Box::new(Inner { details, action }))
    }
}

impl<E: Display> ParseError<E> {
    /// What is wrong, without the line and column.
    pub fn message(&self) -> String {
        self.action_error().map_or_else(|| self.0.details.message.clone(), E::to_string)
    }

    /// The error with its line of `source`, a caret under the place, and `name` as the name of the file.
    ///
    /// `source` is the input that was parsed, as text or bytes. A long line is cut to the part around the error,
    /// and control characters are escaped. It also shows [`opened_at`](Self::opened_at), if that is on another line, and
    /// [`help`](Self::help). No newline ends the result.
    ///
    /// ```text
    /// sum.txt:1:8: expected `)` or `+`, found `*`
    ///   |
    /// 1 | (1 + 2 * 3
    ///   |        ^
    /// ```
    pub fn render(&self, name: impl Display, source: impl AsRef<[u8]>) -> String {
        render::render(&self.0.details, &name.to_string(), &self.message(), source.as_ref())
    }
}

impl Details {
    fn new(kind: ErrorKind, span: Span, location: Location, message: String) -> Self {
        Details {
            kind,
            span,
            location,
            expected: Box::new([]),
            message,
            repair: None,
            help: None,
            opened_at: None,
            is_incomplete: false,
            lacks_skip: false,
        }
    }
}

impl<E: Display> Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

impl<E: Debug> Debug for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = f.debug_struct("ParseError");
        out.field("kind", &self.kind()).field("span", &self.span().range());
        out.field("line", &self.line()).field("column", &self.column());
        match self.action_error() {
            Some(error) => out.field("error", error),
            None => out.field("message", &self.0.details.message),
        };
        out.finish_non_exhaustive()
    }
}

// An action's error is the message, so it is not the source as well: a report would print it twice.
impl<E: Debug + Display> core::error::Error for ParseError<E> {}
