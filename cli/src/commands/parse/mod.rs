//! `parse`: one input, with its trace, tree and derivation.

use super::{table, trees};
use crate::arguments::{Derivation, Parse};
use crate::load::Loaded;
use crate::model::classes::{Verdict, chain_text};
use crate::model::input::{Input, Runtime, Tokeniser};
use crate::model::run::{self, Wanted, syntax_error};
use crate::model::tables::{Table, Tables, is_expected};
use crate::model::{steps, words};
use crate::terminal::{self, Grid};
use crate::{Failure, Result};
use sentential::__private::Events;
use sentential::ParseError;
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::Production;
use sentential_core::ids::Place;
use sentential_core::notation::Notation;
use sentential_core::trace::{Side, Stuck, Trace, Tree, all_trees};
use std::io::Write;

/// Of a trace that reached its limit, only this many steps are worth showing.
const STEPS_SHOWN_OF_ENDLESS: usize = 200;

struct Session<'a> {
    arguments: &'a Parse,
    loaded: &'a Loaded,
    tables: &'a Tables,
    tokeniser: Tokeniser<'a>,
    entry: usize,
    input: Input,
}

pub fn run(arguments: &Parse, out: &mut dyn Write) -> Result {
    let loaded = Loaded::one(&arguments.file)?;
    let algorithm = if arguments.all { Algorithm::Backtrack } else { loaded.algorithm(&arguments.choice) };
    let tables = Tables::build(&loaded, algorithm, false)?;
    tables.require_table()?;
    let entry = tables.entry(arguments.sentences.start.as_deref())?;
    let tokeniser = Tokeniser::new(&loaded, &tables, entry, arguments.sentences.tokens)?;
    let input = tokeniser.read(&arguments.input, &arguments.file)?.expect("clap requires an input");
    let session = Session { arguments, loaded: &loaded, tables: &tables, tokeniser, entry, input };
    if arguments.all {
        return session.all_trees(out);
    }
    let is_sound = check_grammar(&loaded, &tables)?;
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

/// Fails if the parser cannot run. Returns whether its conflicts, if any, have a meaning.
pub fn check_grammar(loaded: &Loaded, tables: &Tables) -> Result<bool> {
    let (grammar, algorithm) = (&tables.grammar, tables.algorithm);
    let refuse =
        |place, title: String, help: &str| Err(loaded.origin.fail(&[Diagnostic::error(place, title).help(help)]));
    if let Some(level) =
        grammar.levels.first().filter(|_| matches!(algorithm, Algorithm::Ll1Table | Algorithm::Backtrack))
    {
        return refuse(
            level.place,
            format!("`{algorithm}` cannot use precedence levels"),
            "use `--algorithm auto`, which can",
        );
    }
    let place = |chain: &analysis::Chain| grammar.productions[chain.links[0].production].place;
    let is_yacc = grammar.notation == Notation::Yacc && tables.automaton().is_some();
    if let Some(chain) = analysis::cycles(grammar, &tables.sets).first().filter(|_| !is_yacc) {
        return refuse(
            place(chain),
            chain_text(grammar, chain, "derives itself"),
            "`parse --all` works on any grammar",
        );
    }
    if let Table::Ll(table) = &tables.table
        && let Some(chain) = table.left_recursion.first()
    {
        let help = "a predictive parser would never end; `transform --remove-left-recursion` rewrites the grammar";
        return refuse(place(chain), chain_text(grammar, chain, "is left-recursive"), help);
    }
    if matches!(&tables.table, Table::Operators(table) if !table.is_operator_grammar()) {
        terminal::error(&format!("this is not an operator grammar: {}", Verdict::of(tables, 1).reasons.concat()));
        return Err(Failure::Reported);
    }
    if !tables.has_conflicts() || tables.automaton().is_some_and(|automaton| is_expected(automaton, &loaded.expected)) {
        return Ok(true);
    }
    let choice = match tables.table {
        Table::Lr(_) => "in a conflict this parse shifts, or else reduces by the earliest production, as yacc does",
        Table::Operators(_) => "in a conflict this parse shifts, or else reduces by the earliest production",
        _ => "in a conflict this parse takes the earliest production",
    };
    let verdict = Verdict::of(tables, 1);
    terminal::warning(&format!("the {} table has {}", words::class(algorithm), verdict.summary));
    verdict.reasons.iter().for_each(|reason| terminal::note(reason));
    terminal::note(choice);
    Ok(is_yacc)
}

impl Session<'_> {
    fn parse(&self, out: &mut dyn Write) -> Result {
        let (arguments, tables) = (self.arguments, self.tables);
        let panics = matches!(&tables.table, Table::Ll(table) if table.climbed.is_empty())
            && (tables.algorithm == Algorithm::Ll1Table || tables.grammar.notation != Notation::Rust);
        let wanted = Wanted { steps: arguments.trace, recover: arguments.recover && panics };
        let trace = terminal::with_progress("parsing", || run::run(tables, self.entry, &self.input.tokens, wanted));
        if let (Table::Ll(table), true) = (&tables.table, wanted.recover && wanted.steps) {
            table::write_predictive(&tables.grammar, table, true, out)?;
            writeln!(out)?;
        }
        if arguments.trace {
            self.write_trace(&trace, out)?;
        }
        if trace.tree.is_none() && trace.errors.is_empty() {
            return gave_up(out);
        }
        // What the generated parser would say, `TooDeep` included.
        let own_error =
            tables.automaton().filter(|_| tables.grammar.notation == Notation::Rust).and_then(|automaton| {
                let mut lexer = self.tokeniser.lexer(&self.input);
                Runtime::new(&tables.grammar, automaton)
                    .interpreter(self.entry, &self.input.bytes, &mut *lexer)
                    .check()
                    .err()
            });
        match (&trace.tree, own_error) {
            (Some(tree), None) => {
                self.write_views(tree, arguments.tree, out)?;
                Ok(writeln!(out, "accepted")?)
            }
            _ if arguments.recover && !panics => self.repair(&trace.errors, out),
            (_, Some(error)) => self.reject_with(&[error], out),
            (None, None) => self.reject(&trace.errors, out),
        }
    }

    fn write_trace(&self, trace: &Trace, out: &mut dyn Write) -> Result {
        let headings: &[&str] = match self.tables.table {
            Table::Lr(_) => &["", "Stack", "Symbols", "Input", "Action"],
            Table::Operators(_) => &["", "Stack", "Relation", "Input", "Action"],
            _ => &["", "Stack", "Input", "Action"],
        };
        let mut grid = Grid::default().heading(headings).right_aligned(0).right_aligned(headings.len() - 2);
        if matches!(self.tables.table, Table::Ll(_) | Table::None) {
            grid = grid.right_aligned(1);
        }
        let shown = if trace.gave_up { STEPS_SHOWN_OF_ENDLESS } else { trace.steps.len() };
        for (index, step) in trace.steps.iter().take(shown).enumerate() {
            let row = steps::row(self.tables, trace, &self.input, step);
            grid.row(
                [(index + 1).to_string()]
                    .into_iter()
                    .chain(row.states)
                    .chain([row.symbols])
                    .chain(row.relation)
                    .chain([row.input, row.action]),
            );
        }
        grid.write(out)?;
        if trace.gave_up {
            writeln!(out, "  … the trace goes on for more than {} steps", trace.steps.len() - 1)?;
        }
        Ok(writeln!(out)?)
    }

    fn write_views(&self, tree: &Tree, draw: bool, out: &mut dyn Write) -> Result {
        if draw {
            trees::write_tree(&self.tables.grammar, &self.input, tree, out)?;
            writeln!(out)?;
        }
        if let Some(derivation) = self.arguments.derivation {
            let side = match derivation {
                Derivation::Leftmost => Side::Leftmost,
                Derivation::Rightmost => Side::Rightmost,
            };
            trees::write_derivation(&self.tables.grammar, tree, side, out)?;
            writeln!(out)?;
        }
        Ok(())
    }

    fn all_trees(&self, out: &mut dyn Write) -> Result {
        let Tables { grammar, sets, .. } = self.tables;
        let search = || {
            all_trees(grammar, sets, grammar.entries[self.entry], &self.input.tokens, self.arguments.max_trees.into())
        };
        let forest = terminal::with_progress("looking for trees", search);
        if let Some(error) = forest.error {
            return self.reject(&[error], out);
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
                "accepted, and ambiguous: there is no end of trees, as {}",
                chain_text(grammar, chain, "derives itself")
            )?,
            None if forest.has_more => {
                writeln!(out, "accepted, and ambiguous: more than {count}; `--max-trees` shows more")?
            }
            None if forest.gave_up => writeln!(out, "accepted: {count} before the search reached its limit of steps")?,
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
    fn repair(&self, first_error: &[Stuck], out: &mut dyn Write) -> Result {
        let own = match self.tables.table {
            Table::Lr(_) => None,
            _ => Some(Tables::build(self.loaded, Algorithm::Auto, false)?),
        };
        let tables = own.as_ref().unwrap_or(self.tables);
        let can_repair =
            (own.is_none() || !tables.has_conflicts()) && analysis::cycles(&tables.grammar, &tables.sets).is_empty();
        let Some(automaton) = tables.automaton().filter(|_| can_repair) else {
            terminal::note("repair needs an LR(1) grammar, so only the first error is reported");
            return self.reject(first_error, out);
        };
        let (runtime, mut lexer) = (Runtime::new(&tables.grammar, automaton), self.tokeniser.lexer(&self.input));
        let interpreter = runtime.interpreter(self.entry, &self.input.bytes, &mut *lexer);
        if !self.arguments.tree && tables.grammar.productions.iter().any(Production::recovers) {
            return self.reject_with(&interpreter.recover().finish().errors, out);
        }
        let (tree, errors) = terminal::with_progress("repairing", || interpreter.tree());
        if self.arguments.tree {
            trees::write_repaired(&tree, out)?;
            writeln!(out)?;
        }
        self.reject_with(&errors, out)
    }

    fn reject(&self, errors: &[Stuck], out: &mut dyn Write) -> Result {
        let error =
            |stuck: &Stuck| (syntax_error(&self.tables.grammar, &self.input, stuck), self.input.span(stuck.position));
        self.report(errors.iter().map(error), out)
    }

    fn reject_with(&self, errors: &[ParseError], out: &mut dyn Write) -> Result {
        let error =
            |error: &ParseError| (Diagnostic::error(Place(0), error.message()), error.span().start..error.span().end);
        self.report(errors.iter().map(error), out)
    }

    fn report(
        &self,
        errors: impl ExactSizeIterator<Item = (Diagnostic, std::ops::Range<usize>)>,
        out: &mut dyn Write,
    ) -> Result {
        const MOST_SHOWN: usize = 100;
        let count = errors.len();
        // The verdict stands even if nobody reads the rest.
        _ = out.flush();
        for (mut error, span) in errors.take(MOST_SHOWN) {
            if self.tables.grammar.header.external.is_some() && !self.arguments.sentences.tokens {
                error = error
                    .note("this command cannot run an `extern token` lexer, so the input is read as names of tokens");
            }
            terminal::diagnostic(&self.input.source, &error, &|_| span.clone());
        }
        _ = writeln!(out, "rejected: {}", words::count(count, "error"));
        Err(Failure::Reported)
    }
}

fn gave_up(out: &mut dyn Write) -> Result {
    out.flush()?;
    terminal::error("the parse reached its limit of steps, so the input is neither accepted nor rejected");
    Err(Failure::Reported)
}
