//! Where the places of a grammar are in its file.

use super::Source;
use crate::{Failure, Result, terminal};
use sentential_core::diagnostic::{Diagnostic, has_errors};
use sentential_core::ids::{IdVec, Place};
use sentential_core::notation::rust::Places;
use std::ops::Range;
use std::rc::Rc;

pub struct Origin {
    pub source: Rc<Source>,
    pub(super) ranges: Ranges,
}

pub(super) enum Ranges {
    Text(IdVec<Place, Range<usize>>),
    /// With the place of the macro's name, for what has no other.
    Rust(Places, Range<usize>),
}

impl Origin {
    /// `name` is the macro's.
    pub fn of_rust(source: Rc<Source>, places: Places, name: proc_macro2::Span) -> Self {
        Origin { source, ranges: Ranges::Rust(places, name.byte_range()) }
    }

    pub fn range(&self, place: Place) -> Range<usize> {
        match &self.ranges {
            Ranges::Text(ranges) => ranges[place].clone(),
            Ranges::Rust(places, invocation) => {
                let (first, last) = places.range(place);
                let range = first.byte_range().start..last.byte_range().end;
                if range.is_empty() { invocation.clone() } else { range }
            }
        }
    }

    /// The line on which the grammar starts.
    pub fn line(&self) -> usize {
        match &self.ranges {
            Ranges::Rust(_, invocation) => self.source.line(invocation.start),
            Ranges::Text(_) => 1,
        }
    }

    /// Prints the diagnostics, and fails if one is an error.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Result {
        terminal::print(&self.render(diagnostics));
        if has_errors(diagnostics) { Err(Failure::Reported) } else { Ok(()) }
    }

    pub fn fail(&self, diagnostics: &[Diagnostic]) -> Failure {
        Failure::Diagnostics(self.render(diagnostics))
    }

    fn render(&self, diagnostics: &[Diagnostic]) -> String {
        diagnostics.iter().map(|diagnostic| self.source.render(diagnostic, &|place| self.range(place))).collect()
    }
}
