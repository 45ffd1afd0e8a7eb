//! The `sentential` command.
//!
//! `load` reads files into grammars, `model` computes what there is to show, `commands` word it, and `terminal` prints.
//! `report` draws the same things on a web page, and `expand` writes the macro's code to a file.

mod arguments;
mod commands;
mod expand;
mod failure;
mod load;
mod model;
mod narrate;
mod report;
mod terminal;

#[cfg(test)]
#[path = "../../core/tests/support/mod.rs"]
mod support;

use clap::Parser;
use failure::{Failure, Result};
use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

fn main() -> ExitCode {
    let command = arguments::Arguments::parse().command;
    let mut out = BufWriter::new(io::stdout().lock());
    let result = commands::run(&command, &mut out);
    let flushed = out.flush().map_err(Failure::Output);
    match (result.map_err(Failure::report), flushed) {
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
