//! Why a command fails, which decides its exit status.

use crate::terminal;
use sentential_core::diagnostic::closest;
use std::io;

#[derive(Debug)]
pub enum Failure {
    /// The grammar or the input has errors, and they have been reported.
    Reported,
    /// The same, with the diagnostics still to be printed.
    Diagnostics(String),
    /// The same, with one error that has no place.
    Error(String),
    /// The call is wrong, or a file cannot be read.
    Call(String),
    Output(io::Error),
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

impl Failure {
    /// Prints the errors of the grammar or the input, for a command that goes on after them.
    pub fn report(self) -> Self {
        match self {
            Failure::Diagnostics(rendered) => terminal::print(&rendered),
            Failure::Error(message) => terminal::error(&message),
            other => return other,
        }
        Failure::Reported
    }

    /// An argument names something that is not there.
    pub fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Self {
        const MOST_LISTED: usize = 12;
        let known: Vec<&str> = known.collect();
        let hint = match closest(name, known.iter().copied()) {
            Some(meant) => format!("; did you mean `{meant}`?"),
            None if known.len() <= MOST_LISTED => format!("; the choices are `{}`", known.join("`, `")),
            None => String::new(),
        };
        Failure::Call(format!("there is no {what} named `{name}`{hint}"))
    }
}
