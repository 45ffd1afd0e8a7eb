//! Where the places of a grammar are in its file.

use super::Source;
use crate::{Failure, Result, terminal};
use sentential_core::diagnostic::{Diagnostic, has_errors};
use sentential_core::ids::{IdVec, Place};
use sentential_core::notation::Imported;
use sentential_core::notation::rust::Places;
use std::ops::Range;
use std::rc::Rc;

pub struct Origin {
    pub source: Rc<Source>,
    pub(super) ranges: Ranges,
    /// The imported grammars that are in other files.
    pub(super) elsewhere: Vec<(Imported, Rc<Source>)>,
}

pub(super) enum Ranges {
    Text(IdVec<Place, Range<usize>>),
    /// With the place of the macro's name, for what has no other.
    Rust(Places, Range<usize>),
}

impl Origin {
    /// `name` is the macro's.
    pub fn of_rust(source: Rc<Source>, places: Places, name: proc_macro2::Span) -> Self {
        Origin { source, ranges: Ranges::Rust(places, name.byte_range()), elsewhere: Vec::new() }
    }

    /// For a place in another file, that of the `import` which leads there.
    pub fn range(&self, place: Place) -> Range<usize> {
        self.range_in_its_file(self.file_of(place).map_or(place, |(imported, _)| imported.line))
    }

    /// The source text at `place`, in whichever file that is.
    pub fn text(&self, place: Place) -> &str {
        &self.file_of(place).map_or(&self.source, |(_, source)| source).text[self.range_in_its_file(place)]
    }

    fn file_of(&self, place: Place) -> Option<&(Imported, Rc<Source>)> {
        self.elsewhere.iter().find(|(imported, _)| imported.places.contains(&place))
    }

    fn range_in_its_file(&self, place: Place) -> Range<usize> {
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

    /// A failure that will print `diagnostics`.
    pub fn fail(&self, diagnostics: &[Diagnostic]) -> Failure {
        Failure::Diagnostics(self.render(diagnostics))
    }

    fn render(&self, diagnostics: &[Diagnostic]) -> String {
        let render = |mut diagnostic: Diagnostic| {
            for (place, text) in std::mem::take(&mut diagnostic.related) {
                diagnostic = match self.file_of(place) {
                    None => diagnostic.related(place, text),
                    Some((_, source)) => {
                        let start = self.range_in_its_file(place).start.min(source.text.len());
                        diagnostic.note(format!("{}, line {}: {text}", source.name, source.line(start)))
                    }
                };
            }
            self.source.render(&diagnostic, &|place| self.range(place))
        };
        diagnostics.iter().cloned().map(render).collect()
    }
}
