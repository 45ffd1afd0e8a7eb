//! What the readers of plain text share: places as byte ranges, and size limits.

use super::Surface;
use crate::diagnostic::{Diagnostic, Lint, has_errors};
use crate::ids::{IdVec, Place};
use std::collections::HashMap;
use std::ops::Range;

const MAX_TEXT_BYTES: usize = 16 << 20;
/// Symbols, actions and punctuation, in the whole file.
pub const MAX_TEXT_SYMBOLS: usize = 500_000;
const MAX_ERRORS: usize = 20;
const MAX_WARNINGS: usize = 20;

/// A grammar read from text.
#[derive(Debug, Default)]
pub struct TextRead {
    /// `None` if there is an error.
    pub surface: Option<Surface>,
    /// The bytes that each place stands for.
    pub ranges: IdVec<Place, Range<usize>>,
    pub diagnostics: Vec<Diagnostic>,
}

impl TextRead {
    pub(super) fn place(&mut self, range: Range<usize>) -> Place {
        self.ranges.push(range)
    }

    /// Reports an error, unless there are too many already. An empty `help` is left out.
    pub(super) fn error(&mut self, range: Range<usize>, title: impl Into<String>, help: impl Into<String>) {
        if self.diagnostics.iter().filter(|other| other.is_error()).count() < MAX_ERRORS {
            let error = Diagnostic::error(self.place(range), title);
            self.report(error, help.into());
        }
    }

    /// Says which reading was taken where the text has two.
    pub(super) fn warn(&mut self, range: Range<usize>, title: impl Into<String>, help: impl Into<String>) {
        let title = title.into();
        if self.diagnostics.len() < MAX_WARNINGS && self.diagnostics.iter().all(|other| other.title != title) {
            let warning = Diagnostic::warning(Lint::UnclearNotation, self.place(range), title);
            self.report(warning, help.into());
        }
    }

    fn report(&mut self, diagnostic: Diagnostic, help: String) {
        self.diagnostics.push(if help.is_empty() { diagnostic } else { diagnostic.help(help) });
    }

    pub(super) fn failed(&self) -> bool {
        has_errors(&self.diagnostics)
    }

    /// Whether `text` is within the size limit. If not, that is reported.
    pub(super) fn admits_size(&mut self, text: &str) -> bool {
        if text.len() > MAX_TEXT_BYTES {
            self.error(0..0, format!("the grammar is larger than {} MiB", MAX_TEXT_BYTES >> 20), "");
        }
        text.len() <= MAX_TEXT_BYTES
    }

    pub(super) fn too_many_symbols(&mut self, range: Range<usize>) {
        self.error(range, format!("the grammar has more than {MAX_TEXT_SYMBOLS} symbols"), "");
    }

    /// Keeps `surface` if there was no error, and puts the messages in the order of the text.
    pub(super) fn finish(mut self, surface: Option<Surface>) -> Self {
        let failed = self.failed();
        self.surface = surface.filter(|_| !failed);
        // A warning may only be a result of the error.
        self.diagnostics.retain(|diagnostic| diagnostic.is_error() == failed);
        let ranges = &self.ranges;
        self.diagnostics.sort_by_key(|diagnostic| ranges[diagnostic.place].start);
        self
    }
}

/// The length in bytes of the longest start of `text` whose characters all pass.
pub(super) fn run(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|c| !passes(c)).unwrap_or(text.len())
}

/// The start of the character at `index`, or the end of `text`. Rust 1.88 has no `str::floor_char_boundary`.
pub fn floor_boundary(text: &str, index: usize) -> usize {
    (0..=index.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// The first start of a character from `index` on, or the end of `text`.
pub fn ceil_boundary(text: &str, index: usize) -> usize {
    (index..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
}

/// Tells equal names apart: the second `Suffix*` becomes `Suffix*#2`.
pub fn number_repeats<'a>(names: impl Iterator<Item = &'a mut String>) {
    let mut counts = HashMap::new();
    for name in names {
        let count = *counts.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        if count > 1 {
            *name += &format!("#{count}");
        }
    }
}
