//! The steps of `model` that a user should hear of: with a spinner if they are slow, and with their warnings.

use crate::arguments::Sentences;
use crate::load::Loaded;
use crate::model::input::{Input, InputError};
use crate::model::parser::{InputParser, Parsed, Wanted};
use crate::model::tables::Tables;
use crate::model::words;
use crate::{Result, terminal};
use sentential_core::algorithm::Algorithm;

pub fn tables(loaded: &Loaded, algorithm: Algorithm, keep_useless: bool) -> Result<Tables> {
    let message = format!("building the {} table", words::class(algorithm));
    terminal::with_progress(message, || Tables::build(loaded, algorithm, keep_useless))
}

/// The parser, after a warning if the grammar has guards.
pub fn parser<'a>(loaded: &'a Loaded, tables: &'a Tables, sentences: &Sentences) -> Result<InputParser<'a>> {
    let parser = InputParser::new(loaded, tables, sentences)?;
    if parser.tokeniser.has_guards() {
        terminal::warning("this command runs no Rust code, so it takes every guard as false");
        terminal::note("to give the input as names of tokens, pass `--tokens`");
    }
    Ok(parser)
}

/// Fails if the parser cannot run, and warns of conflicts. Returns whether they, if there are any, have a meaning.
pub fn check_grammar(parser: &InputParser) -> Result<bool> {
    let Some(conflicts) = parser.conflicts()? else { return Ok(true) };
    terminal::warning(&conflicts.title);
    conflicts.notes.iter().for_each(|note| terminal::note(note));
    Ok(conflicts.have_meaning)
}

pub fn parse(parser: &InputParser, input: &Input, wanted: Wanted) -> Parsed {
    terminal::with_progress("parsing", || parser.parse(input, wanted))
}

/// Prints `error` with its line of the input.
pub fn input_error(error: &InputError, input: &Input) {
    terminal::print(&input.source.render(&error.diagnostic, &|_| error.span.clone()));
}
