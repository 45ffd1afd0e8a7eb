//! One module for each command. Results go to `out`, and messages to standard error.

mod analyze;
mod check;
mod generate;
mod parse;
mod rewrite;
mod table;

use crate::Result;
use crate::arguments::Command;
use std::io::Write;

pub fn run(command: &Command, out: &mut dyn Write) -> Result {
    match command {
        Command::Check(arguments) => check::run(arguments, out),
        Command::Analyze(arguments) => analyze::run(arguments, out),
        Command::Table(arguments) => table::run(arguments, out),
        Command::Parse(arguments) => parse::run(arguments, out),
        Command::Transform(arguments) => rewrite::transform(arguments, out),
        Command::Convert(arguments) => rewrite::convert(arguments, out),
        Command::Generate(arguments) => generate::run(arguments, out),
        Command::Expand(arguments) => crate::expand::run(arguments, out),
        Command::Report(arguments) => crate::report::run(arguments, out),
    }
}
