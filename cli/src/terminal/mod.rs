//! Messages, progress and columns. Messages go to standard error, in colour only on a terminal.

mod grid;

pub use grid::Grid;

use crate::load::Source;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use indicatif::{ProgressBar, ProgressStyle};
use sentential_core::diagnostic::{Diagnostic, Note, Severity};
use sentential_core::ids::Place;
use sentential_core::notation::{ceil_boundary, floor_boundary};
use std::io::{IsTerminal, Write};
use std::ops::Range;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

fn print(group: Group, end: &str) {
    // With standard error closed there is nobody left to tell.
    _ = write!(anstream::stderr(), "{}{end}", Renderer::styled().render(&[group]));
}

pub fn error(text: &str) {
    print(Group::with_title(Level::ERROR.primary_title(text)), "\n");
}

pub fn warning(text: &str) {
    print(Group::with_title(Level::WARNING.primary_title(text)), "\n");
}

pub fn note(text: &str) {
    print(Group::with_title(Level::NOTE.primary_title(text)), "\n");
}

pub fn diagnostic(source: &Source, diagnostic: &Diagnostic, range_of: &dyn Fn(Place) -> Range<usize>) {
    let within = |place| {
        let range = range_of(place);
        floor_boundary(&source.text, range.start)..ceil_boundary(&source.text, range.end.max(range.start))
    };
    let mut snippet = Snippet::source(&source.text).path(&source.name);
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
    print(level.primary_title(&diagnostic.title).element(snippet).elements(notes), "\n\n");
}

/// Shows a spinner on a terminal, once `work` has taken a moment. `work` must print nothing.
pub fn with_progress<T>(message: impl Into<String>, work: impl FnOnce() -> T) -> T {
    const DELAY: Duration = Duration::from_millis(400);
    const TICK: Duration = Duration::from_millis(100);
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (done, waiting) = mpsc::channel::<()>();
    let message = message.into();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let goes_on = |time| waiting.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            if goes_on(DELAY) {
                let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})").expect("the template is valid");
                let spinner = ProgressBar::new_spinner().with_style(style).with_message(message).with_elapsed(DELAY);
                while goes_on(TICK) {
                    spinner.tick();
                }
                spinner.finish_and_clear();
            }
        });
        let result = work();
        drop(done);
        result
    })
}
