//! The `sentential` command.
//!
//! `load` reads files into grammars, `model` computes what there is to show, `commands` word it, and `terminal` prints.
//! `report` draws the same things on a web page.

mod arguments;
mod commands;
mod load;
mod model;
mod report;
mod terminal;

use clap::Parser;
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

/// Why a command does not end with status 0.
#[derive(Debug)]
pub enum Failure {
    /// The grammar or the input has errors, and they have been reported.
    Reported,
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

fn main() -> ExitCode {
    let command = arguments::Arguments::parse().command;
    let mut out = BufWriter::new(io::stdout().lock());
    let result = commands::run(&command, &mut out);
    match (result, out.flush().map_err(Failure::Output)) {
        (Err(Failure::Call(message)), _) => {
            terminal::error(&message);
            ExitCode::from(2)
        }
        (Err(Failure::Output(error)), _) | (_, Err(Failure::Output(error)))
            if error.kind() != io::ErrorKind::BrokenPipe =>
        {
            terminal::error(&format!("cannot write the output: {error}"));
            ExitCode::from(2)
        }
        (Err(Failure::Reported), _) => ExitCode::from(1),
        // Whoever closes the pipe has read all they wanted.
        _ => ExitCode::SUCCESS,
    }
}
