//! Errors and warnings, with their places as byte ranges.

use crate::diagnostic::Diagnostic;
use crate::ids::{IdVec, Place};
use std::fmt;
use std::ops::Range;

/// An error or a warning. `Display` gives its title, followed by any drawing, example, notes and fixes.
///
/// The wording may change in any version.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    is_error: bool,
    title: String,
    text: String,
    range: Range<usize>,
    related: Vec<(Range<usize>, String)>,
}

impl Message {
    pub(super) fn new(diagnostic: &Diagnostic, ranges: &IdVec<Place, Range<usize>>) -> Self {
        Message {
            is_error: diagnostic.is_error(),
            title: diagnostic.title.clone(),
            text: diagnostic.message(),
            range: ranges[diagnostic.place].clone(),
            related: diagnostic.related.iter().map(|(place, text)| (ranges[*place].clone(), text.clone())).collect(),
        }
    }

    /// Whether it is an error, and not a warning.
    pub fn is_error(&self) -> bool {
        self.is_error
    }

    /// The first line.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The bytes of the grammar's text that it is about.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The other places that take part, each with one line.
    pub fn related(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.related.iter().map(|(range, text)| (range.clone(), text.as_str()))
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Why there is no grammar, or no table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    messages: Vec<Message>,
}

impl Error {
    pub(super) fn new(diagnostics: &[Diagnostic], ranges: &IdVec<Place, Range<usize>>) -> Self {
        Error { messages: diagnostics.iter().map(|each| Message::new(each, ranges)).collect() }
    }

    /// One for each mistake; at least one.
    pub fn messages(&self) -> &[Message] {
        &self.messages
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.messages.iter().map(|message| message.text.as_str())).join("\n"))
    }
}

impl std::error::Error for Error {}
