//! A diagnostic with its lines of a file.

use super::Source;
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use sentential_core::diagnostic::{Diagnostic, Note, Severity};
use sentential_core::ids::Place;
use sentential_core::notation::{ceil_boundary, floor_boundary};
use std::ops::Range;

impl Source {
    /// With colours, which the terminal may strip.
    pub fn render(&self, diagnostic: &Diagnostic, range_of: &dyn Fn(Place) -> Range<usize>) -> String {
        let within = |place| {
            let range = range_of(place);
            floor_boundary(&self.text, range.start)..ceil_boundary(&self.text, range.end.max(range.start))
        };
        let mut snippet = Snippet::source(&self.text).path(&self.name);
        snippet = snippet.annotation(AnnotationKind::Primary.span(within(diagnostic.place)));
        for (place, text) in &diagnostic.related {
            snippet = snippet.annotation(AnnotationKind::Context.span(within(*place)).label(text));
        }
        let notes = diagnostic.notes.iter().map(|note| match note {
            Note::Drawing(text) => Level::NOTE.no_name().message(text),
            Note::Example(text) => Level::NOTE.with_name("example").message(text),
            Note::Note(text) => Level::NOTE.message(text),
            Note::Help(text) => Level::HELP.message(text),
        });
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning(_) => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        Renderer::styled().render(&[level.primary_title(&diagnostic.title).element(snippet).elements(notes)]) + "\n\n"
    }
}
