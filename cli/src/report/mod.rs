//! `report`: one web page with the grammar, its sets, tables and automaton, and a parse.
//!
//! Each section is a module that gives [`maud::Markup`], which escapes all text. The script only moves about in
//! what is written here, and the page's content security policy lets it load nothing.

mod automaton;
mod conflicts;
mod graph;
mod overview;
mod page;
mod rails;
mod sets;
mod store;
mod tables;
mod text;
mod trace;
mod transitions;
mod tree;

use crate::arguments::Report;
use crate::load::{Loaded, is_dash};
use crate::model::classes::CLASSICAL;
use crate::model::tables::{Table, Tables};
use crate::model::words;
use crate::{Failure, Result, narrate, terminal};
use conflicts::Explained;
use page::Section;
use sentential_core::algorithm::Algorithm;
use std::io::Write;
use store::Store;

/// With more productions, the page shows one rule at a time.
const MAX_PRODUCTIONS_AT_ONCE: usize = 250;

/// Writes the page, and then fails if an input was given and not accepted.
pub fn run(arguments: &Report, out: &mut dyn Write) -> Result {
    refuse_to_overwrite(arguments)?;
    let loaded = Loaded::one(&arguments.file)?;
    let own = narrate::tables(&loaded, loaded.algorithm(&arguments.parsing.choice), false)?;
    own.require_table()?;
    let parse = trace::Parse::of(arguments, &loaded, &own)?;

    // Whatever the algorithm, the page has an LL(1) table and an LR automaton.
    let mut all = vec![own];
    if !matches!(all[0].table, Table::Ll(_)) {
        all.push(narrate::tables(&loaded, Algorithm::Ll1, false)?);
    }
    if all[0].automaton().is_none() {
        all.push(narrate::tables(&loaded, Algorithm::Auto, false)?);
    }
    let main = all.len();
    for algorithm in CLASSICAL.into_iter().chain([Algorithm::OperatorPrecedence]) {
        if all.iter().all(|tables| words::class(tables.algorithm) != words::class(algorithm)) {
            all.push(narrate::tables(&loaded, algorithm, false)?);
        }
    }
    let html = terminal::with_progress("drawing", || draw(&loaded, all.split_at(main), parse.as_ref()));

    if is_dash(&arguments.output) {
        out.write_all(html.as_bytes())?;
    } else {
        let failed = |error| Failure::Call(format!("cannot write {}: {error}", arguments.output.display()));
        std::fs::write(&arguments.output, html).map_err(failed)?;
    }
    parse.map_or(Ok(()), |parse| parse.verdict())
}

fn refuse_to_overwrite(arguments: &Report) -> Result {
    let Ok(output) = arguments.output.canonicalize() else { return Ok(()) };
    let mut read =
        [&arguments.file.file].into_iter().chain(&arguments.file.with).chain(&arguments.parsing.text.input_file);
    match read.find(|path| path.canonicalize().is_ok_and(|path| path == output)) {
        Some(path) => {
            Err(Failure::Call(format!("the page would overwrite {}; pass another name to `-o`", path.display())))
        }
        None => Ok(()),
    }
}

/// The first of `main` is of the algorithm that was asked for. The tables of the `others` start folded.
fn draw(loaded: &Loaded, (main, others): (&[Tables], &[Tables]), parse: Option<&trace::Parse>) -> String {
    let own = &main[0];
    let store = Store::new(&own.grammar, own.grammar.productions.len() > MAX_PRODUCTIONS_AT_ONCE);
    let (explained, messages) = Explained::all(loaded, main, others, &store);
    let predictive = explained.iter().find(|each| matches!(each.tables.table, Table::Ll(_))).unwrap_or(&explained[0]);

    let mut sections = vec![Section::new("overview", "Overview", overview::section(loaded, &explained, &messages))];
    let mut add = |id, title, body: Option<_>| sections.extend(body.map(|body| Section::new(id, title, body)));
    add("parse", "Parse", parse.map(|parse| parse.section(own)));
    add("grammar", "Grammar", Some(rails::section(&loaded.surface, &store)));
    add("transitions", "Transition diagrams", Some(transitions::section(predictive.tables, &store)));
    add("sets", "Sets", Some(sets::section(predictive, &store)));
    add("tables", "Tables", Some(tables::section(loaded, &explained, &store)));
    add("conflicts", "Conflicts", conflicts::section(loaded, &explained[..main.len()], &store));
    add("automaton", "LR automaton", automaton::section(&explained, &store));
    page::page(&loaded.surface.header.name.text, &sections, store).into_string()
}
