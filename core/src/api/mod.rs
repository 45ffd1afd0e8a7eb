//! The public interface. Its types are opaque, so that the stages behind it are free to change.

mod bnf;
mod message;
mod tables;

pub use bnf::{Bnf, Production, Rule, Symbol};
pub use message::{Error, Message};
pub use tables::{Action, LlTable, LrTable, State};

use crate::algorithm::Algorithm;
use crate::analysis::Useless;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Lists, lower};
use crate::ids::{IdVec, Place};
use crate::lr::{Kind, TooLarge};
use crate::notation::{Surface, TextRead, rust, textbook, yacc};
use crate::{check, explain, ll};
use std::ops::Range;

/// How a grammar is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// What stands between the braces of `grammar! { … }`.
    Rust,
    /// A yacc or Bison file.
    Yacc,
    /// As in books: `E -> E + T | T`. Brackets, `*`, `+` and `?` are terminals.
    Textbook,
    /// As [`Textbook`](Self::Textbook), but brackets, and `*`, `+` and `?` after a symbol, are EBNF.
    Ebnf,
}

/// A grammar whose names are all defined and whose entry points derive some sentence. It may have conflicts.
#[derive(Clone, Debug)]
pub struct Grammar {
    source: Source,
    bnf: Bnf,
    useless_rules: Vec<String>,
    /// The reader's own.
    warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
struct Source {
    surface: Surface,
    ranges: IdVec<Place, Range<usize>>,
}

impl Grammar {
    /// Reads a grammar.
    ///
    /// # Errors
    ///
    /// The text is not in that notation, a name is undefined or defined twice, or an entry point derives nothing.
    pub fn read(text: &str, notation: Notation) -> Result<Grammar, Error> {
        let TextRead { surface, ranges, diagnostics } = match notation {
            Notation::Rust => {
                let rust::Read { surface, places, diagnostics, .. } = rust::read_str(text);
                TextRead { surface, ranges: places.byte_ranges(), diagnostics }
            }
            Notation::Yacc => {
                let mut read = yacc::read(text).read;
                read.surface.iter_mut().for_each(yacc::name_actions_by_their_code);
                read
            }
            Notation::Textbook | Notation::Ebnf => {
                textbook::read(text, &textbook::Options { ebnf: notation == Notation::Ebnf, ..Default::default() })
            }
        };
        let source = Source { surface: surface.ok_or_else(|| Error::new(&diagnostics, &ranges))?, ranges };
        let (bnf, useless_rules) = source.reduced(Lists::LeftRecursive)?;
        Ok(Grammar { source, bnf, useless_rules, warnings: diagnostics })
    }

    /// The grammar in plain BNF, with its sets. Repetitions are left-recursive here.
    pub fn bnf(&self) -> &Bnf {
        &self.bnf
    }

    /// The rules that derive no sentence or that no entry point leads to. Sets and tables leave them out.
    pub fn useless_rules(&self) -> impl Iterator<Item = &str> {
        self.useless_rules.iter().map(String::as_str)
    }

    /// The algorithm that `#[algorithm(…)]` or `%define lr.type` names. Without one it is `lalr1` for yacc, and else `auto`.
    pub fn algorithm(&self) -> Algorithm {
        self.source.surface.header.algorithm
    }

    /// The errors and warnings that `grammar!` would give under `algorithm`. Conflicts with one cause share a message,
    /// which has an example and the fixes that were found to work.
    pub fn check(&self, algorithm: Algorithm) -> Vec<Message> {
        let (_, found) = explain::diagnose(&self.source.surface, algorithm);
        self.warnings.iter().chain(&found).map(|each| Message::new(each, &self.source.ranges)).collect()
    }

    /// The classical LL(1) table, conflicts and all. Precedence lines take no part in it.
    ///
    /// # Errors
    ///
    /// The grammar has no form with right-recursive repetitions.
    pub fn ll_table(&self) -> Result<LlTable, Error> {
        let (bnf, _) = self.source.reduced(Lists::RightRecursive)?;
        Ok(LlTable { table: ll::Table::build(&bnf.grammar), bnf })
    }

    /// The ACTION and GOTO tables, conflicts and all. [`Algorithm::Auto`] gives those of [`Algorithm::MinimalLr1`].
    ///
    /// # Errors
    ///
    /// `algorithm` is not of the LR family, or it would need too many states: 20,000 for `lr1`, 60,000 for the others.
    pub fn lr_table(&self, algorithm: Algorithm) -> Result<LrTable, Error> {
        let Source { surface, ranges } = &self.source;
        let error = |title: String| Error::new(&[Diagnostic::error(surface.header.name.place, title)], ranges);
        let no_table = || error(format!("`{algorithm}` has no LR table"));
        Kind::of(algorithm).ok_or_else(no_table)?;
        match check::tables(surface, algorithm) {
            Ok(check::Checked { grammar, automaton: Some(automaton), .. }) => {
                Ok(LrTable { bnf: Bnf::new(grammar), automaton })
            }
            Err(check::Failure::TooLarge(TooLarge { states })) => {
                Err(error(format!("the grammar is too large for `{algorithm}`, which stopped at {states} states")))
            }
            // `read` has ruled out the other failures.
            _ => Err(no_table()),
        }
    }
}

impl Source {
    /// The grammar without its useless rules, and their names.
    fn reduced(&self, lists: Lists) -> Result<(Bnf, Vec<String>), Error> {
        let written = lower(&self.surface, lists).map_err(|errors| Error::new(&errors, &self.ranges))?;
        let useless = Useless::find(&written);
        if let Some(&entry) = written.entries.iter().find(|&&entry| useless.contains(entry)) {
            let rule = &written.rules[entry];
            let error = Diagnostic::error(rule.place, format!("`{}` derives no sentence", rule.name));
            return Err(Error::new(&[error], &self.ranges));
        }
        let removed = written.rules.enumerate().filter(|(id, rule)| useless.contains(*id) && !rule.is_helper());
        Ok((Bnf::new(useless.remove(&written)), removed.map(|(_, rule)| rule.name.clone()).collect()))
    }
}
