//! Messages, progress and columns. Messages go to standard error, in colour only on a terminal.

mod grid;

pub use grid::Grid;

use annotate_snippets::{Group, Level, Renderer};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Writes text that may have colours to standard error.
pub fn print(rendered: &str) {
    // With standard error closed there is nobody left to tell.
    _ = write!(anstream::stderr(), "{rendered}");
}

fn line(level: Level, text: &str) {
    print(&(Renderer::styled().render(&[Group::with_title(level.primary_title(text))]) + "\n"));
}

pub fn error(text: &str) {
    line(Level::ERROR, text);
}

pub fn warning(text: &str) {
    line(Level::WARNING, text);
}

pub fn note(text: &str) {
    line(Level::NOTE, text);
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
