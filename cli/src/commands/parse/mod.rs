//! `parse`: one input, with its trace, tree and derivation.

mod trees;

use super::table;
use crate::arguments::{Derivation, Parse};
use crate::load::Loaded;
use crate::model::classes::chain_text;
use crate::model::input::{Input, InputError};
use crate::model::parser::{InputParser, Parsed, Wanted, syntax_error};
use crate::model::tables::{Table, Tables};
use crate::model::{steps, words};
use crate::terminal::{self, Grid};
use crate::{Failure, Result, narrate};
use sentential::__private::{Events, Fate, Goal};
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis;
use sentential_core::grammar::Production;
use sentential_core::notation::Notation;
use sentential_core::trace::{Side, Trace, Tree};
use std::io::Write;

/// Of a trace that reached its limit, only this many steps are worth showing.
const STEPS_SHOWN_OF_ENDLESS: usize = 200;

struct Session<'a> {
    arguments: &'a Parse,
    parser: InputParser<'a>,
    input: Input,
}

/// Fails if the input is rejected, or if the table has conflicts that the notation gives no meaning.
pub fn run(arguments: &Parse, out: &mut dyn Write) -> Result {
    let loaded = Loaded::one(&arguments.file)?;
    let algorithm = if arguments.all { Algorithm::Backtrack } else { loaded.algorithm(&arguments.parsing.choice) };
    let tables = narrate::tables(&loaded, algorithm, false)?;
    tables.require_table()?;
    let parser = narrate::parser(&loaded, &tables, &arguments.parsing.sentences)?;
    let input = parser.tokeniser.read(&arguments.parsing.text, &arguments.file)?.expect("clap requires an input");
    let session = Session { arguments, parser, input };
    if arguments.all {
        return session.all_trees(out);
    }
    let is_sound = narrate::check_grammar(&session.parser)?;
    session.parse(out)?;
    if is_sound {
        return Ok(());
    }
    out.flush()?;
    terminal::error(&format!(
        "the grammar is not {}, so this parser may reject some of its sentences",
        words::class(algorithm)
    ));
    Err(Failure::Reported)
}

impl Session<'_> {
    fn parse(&self, out: &mut dyn Write) -> Result {
        let (arguments, tables) = (self.arguments, self.parser.tables);
        let has_panic_mode = matches!(&tables.table, Table::Ll(table) if table.climbed.is_empty())
            && (tables.algorithm == Algorithm::Ll1Table || tables.grammar.notation != Notation::Rust);
        let wanted = Wanted { steps: arguments.trace, recover: arguments.recover && has_panic_mode };
        let Parsed { trace, errors, forks } = narrate::parse(&self.parser, &self.input, wanted);
        if let (Table::Ll(table), true) = (&tables.table, wanted.recover && wanted.steps) {
            table::write_predictive(&tables.grammar, table, true, out)?;
            writeln!(out)?;
        }
        if arguments.trace {
            self.write_trace(&trace, &forks, out)?;
        }
        match &trace.tree {
            Some(tree) => {
                self.write_views(tree, arguments.tree, out)?;
                Ok(writeln!(out, "accepted")?)
            }
            None if errors.is_empty() => gave_up(out),
            None if arguments.recover && !has_panic_mode => self.repair(errors, out),
            None => self.reject(errors, out),
        }
    }

    fn write_trace(&self, trace: &Trace, forks: &[Vec<Fate>], out: &mut dyn Write) -> Result {
        let headings: &[&str] = match self.parser.tables.table {
            Table::Lr(_) => &["", "Stack", "Symbols", "Input", "Action"],
            Table::Operators(_) => &["", "Stack", "Relation", "Input", "Action"],
            _ => &["", "Stack", "Input", "Action"],
        };
        let mut grid = Grid::default().heading(headings).right_aligned(0).right_aligned(headings.len() - 2);
        if self.parser.tables.is_top_down() {
            grid = grid.right_aligned(1);
        }
        let shown = if trace.gave_up { STEPS_SHOWN_OF_ENDLESS } else { trace.steps.len() };
        let mut forks = forks.iter();
        for (index, step) in trace.steps.iter().take(shown).enumerate() {
            let fates = step.conflict.then(|| forks.next()).flatten().map_or(&[][..], Vec::as_slice);
            let row = steps::row(self.parser.tables, trace, &self.input, step);
            grid.row(
                [(index + 1).to_string()]
                    .into_iter()
                    .chain(row.states)
                    .chain([row.symbols])
                    .chain(row.relation)
                    .chain([row.input, row.action]),
            );
            for reading in steps::readings(self.parser.tables, trace, &self.input, step, fates) {
                grid.row(vec![String::new(); headings.len() - 1].into_iter().chain([format!("  {reading}")]));
            }
        }
        grid.write(out)?;
        if trace.gave_up {
            writeln!(out, "  … the trace goes on for more than {} steps", trace.steps.len() - 1)?;
        }
        Ok(writeln!(out)?)
    }

    fn write_views(&self, tree: &Tree, draw: bool, out: &mut dyn Write) -> Result {
        if draw {
            // Two trees may differ in nothing but a rule that wraps another.
            trees::write_tree(&self.parser.tables.grammar, &self.input, tree, self.arguments.all, out)?;
            writeln!(out)?;
        }
        if let Some(derivation) = self.arguments.derivation {
            let side = match derivation {
                Derivation::Leftmost => Side::Leftmost,
                Derivation::Rightmost => Side::Rightmost,
            };
            trees::write_derivation(&self.parser.tables.grammar, tree, side, out)?;
            writeln!(out)?;
        }
        Ok(())
    }

    fn all_trees(&self, out: &mut dyn Write) -> Result {
        let Tables { grammar, sets, .. } = self.parser.tables;
        let search = || self.parser.all_trees(&self.input.tokens, self.arguments.max_trees.into());
        let forest = terminal::with_progress("looking for trees", search);
        if let Some(error) = forest.error {
            return self.reject(vec![syntax_error(grammar, &self.input, &error)], out);
        }
        if forest.trees.is_empty() {
            return gave_up(out);
        }
        for (index, tree) in forest.trees.iter().enumerate() {
            writeln!(out, "Tree {}", index + 1)?;
            self.write_views(tree, true, out)?;
        }
        let cycles = analysis::cycles(grammar, sets);
        let is_used =
            |rule| forest.trees.iter().flat_map(Tree::productions).any(|id| grammar.productions[id].lhs == rule);
        let cycle = cycles
            .iter()
            .find(|chain| chain.links.iter().any(|link| is_used(grammar.productions[link.production].lhs)));
        let count = words::count(forest.trees.len(), "tree");
        match cycle {
            Some(chain) => writeln!(
                out,
                "accepted, and ambiguous: there are infinitely many trees, as {}",
                chain_text(grammar, chain, "derives itself")
            )?,
            None if forest.has_more => {
                writeln!(out, "accepted, and ambiguous: more than {count}; `--max-trees` shows more")?
            }
            None if forest.gave_up => writeln!(out, "accepted: {count} before the search reached its step limit")?,
            None if forest.trees.len() > 1 => writeln!(out, "accepted, and ambiguous: {count}")?,
            None => writeln!(out, "accepted: {count}")?,
        }
        if !grammar.levels.is_empty() || grammar.productions.iter().any(|production| production.prefer.is_some()) {
            out.flush()?;
            terminal::note("`--all` takes no account of precedence or preference");
        }
        Ok(())
    }

    /// As the generated `recover` if the grammar has `error` alternatives and no tree is wanted, and else as `tree`.
    fn repair(&self, first_error: Vec<InputError>, out: &mut dyn Write) -> Result {
        let Some(runtime) = self.parser.repairer()? else {
            terminal::note("repair needs an LR(1) grammar, so only the first error is reported");
            return self.reject(first_error, out);
        };
        let mut lexer = self.parser.tokeniser.lexer(&self.input);
        let interpreter = runtime.interpreter(self.parser.entry, &self.input.bytes, &mut *lexer);
        if !self.arguments.tree && self.parser.tables.grammar.productions.iter().any(Production::recovers) {
            return self
                .reject(interpreter.events(Goal::Recover).finish().errors.iter().map(InputError::from).collect(), out);
        }
        let (tree, errors) = terminal::with_progress("repairing", || interpreter.tree());
        if self.arguments.tree {
            trees::write_repaired(&tree, out)?;
            writeln!(out)?;
        }
        self.reject(errors.iter().map(InputError::from).collect(), out)
    }

    fn reject(&self, errors: Vec<InputError>, out: &mut dyn Write) -> Result {
        const MOST_SHOWN: usize = 100;
        let count = errors.len();
        // The verdict holds even if nobody reads the rest.
        _ = out.flush();
        for mut error in errors.into_iter().take(MOST_SHOWN) {
            if self.parser.tables.grammar.header.external.is_some() && !self.arguments.parsing.sentences.tokens {
                error.diagnostic = error
                    .diagnostic
                    .note("this command cannot run an `extern token` lexer, so the input is read as names of tokens");
            }
            narrate::input_error(&error, &self.input);
        }
        _ = writeln!(out, "rejected: {}", words::count(count, "error"));
        Err(Failure::Reported)
    }
}

fn gave_up(out: &mut dyn Write) -> Result {
    out.flush()?;
    terminal::error("the parse reached its step limit, so the input is neither accepted nor rejected");
    Err(Failure::Reported)
}
