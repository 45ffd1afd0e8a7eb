//! From a file to its grammars, in whichever notation.

mod excerpt;
mod foreign;
mod imports;
mod origin;
mod rust;
mod source;

pub use origin::Origin;
pub use rust::{Invocation, RustFile};
pub use source::{Source, is_dash, read_bytes};

use crate::arguments::{AlgorithmChoice, GrammarFile, NotationName};
use crate::{Failure, Result};
use origin::Ranges;
use sentential_core::algorithm::Algorithm;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::{Grammar, Lists, lower};
use sentential_core::notation::yacc::Expected;
use sentential_core::notation::{Notation, Surface, TextRead, number_repeats, textbook, yacc};
use std::rc::Rc;

pub struct Loaded {
    pub surface: Surface,
    pub origin: Origin,
    /// From `%expect` and `%expect-rr`.
    pub expected: Expected,
    /// From `%glr-parser`.
    pub glr: Option<yacc::Glr>,
    /// The code after the rules of a yacc file.
    pub epilogue: String,
}

/// A grammar whose reader's messages are still to be printed.
pub struct Found {
    name: String,
    surface: Option<Surface>,
    origin: Origin,
    diagnostics: Vec<Diagnostic>,
    expected: Expected,
    glr: Option<yacc::Glr>,
    epilogue: String,
}

impl Found {
    /// For messages and tables.
    pub fn load(self) -> Result<Loaded> {
        let mut loaded = self.load_for_printing()?;
        yacc::name_actions_by_their_code(&mut loaded.surface);
        Ok(loaded)
    }

    /// With the names by which the printers know actions in the middle of yacc alternatives.
    pub fn load_for_printing(self) -> Result<Loaded> {
        let Found { surface, origin, diagnostics, expected, glr, epilogue, .. } = self;
        origin.report(&diagnostics)?;
        Ok(Loaded { surface: surface.ok_or(Failure::Reported)?, origin, expected, glr, epilogue })
    }
}

impl Loaded {
    /// The file's only grammar, or the one that `--grammar` names, once the reader's messages are printed.
    pub fn one(file: &GrammarFile) -> Result<Loaded> {
        find_one(file)?.load()
    }

    /// That of `--algorithm`, or else the grammar's own.
    pub fn algorithm(&self, choice: &AlgorithmChoice) -> Algorithm {
        choice.algorithm.unwrap_or(self.surface.header.algorithm)
    }

    /// In BNF, with its useless rules.
    pub fn lower(&self, lists: Lists) -> Result<Grammar> {
        let mut grammar = lower(&self.surface, lists)
            .map_err(|diagnostics| self.origin.fail(&self.surface.for_importer(diagnostics)))?;
        // Two forms can look the same, as when one has `#[prefer]`.
        number_repeats(grammar.rules.iter_mut().map(|rule| &mut rule.name));
        Ok(grammar)
    }
}

impl From<NotationName> for Notation {
    fn from(name: NotationName) -> Self {
        match name {
            NotationName::Rust => Notation::Rust,
            NotationName::Yacc => Notation::Yacc,
            NotationName::Bnf => Notation::Textbook,
        }
    }
}

/// The file's only grammar, or the one that `--grammar` names.
pub fn find_one(file: &GrammarFile) -> Result<Found> {
    let mut found = find(file)?;
    if found.len() > 1 {
        let places = found.iter().map(|each| format!("`{}` (line {})", each.name, each.origin.line()));
        let choice = if file.grammar.is_some() { "`--grammar NAME:LINE`" } else { "`--grammar NAME`" };
        let (source, list) = (&found[0].origin.source.name, places.collect::<Vec<_>>().join(", "));
        return Err(Failure::Call(format!("{source} has several grammars: {list}; pick one with {choice}")));
    }
    Ok(found.remove(0))
}

/// At least one grammar: all that the file has, or those that `--grammar` names.
pub fn find(file: &GrammarFile) -> Result<Vec<Found>> {
    let extension = file.file.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let notation = file.from.map(Notation::from).unwrap_or(match extension.as_deref() {
        Some("rs") => Notation::Rust,
        Some("y" | "yy") => Notation::Yacc,
        _ => Notation::Textbook,
    });
    if notation != Notation::Textbook && (file.ebnf || file.compact || !file.terminals.is_empty() || file.or.is_some())
    {
        return Err(Failure::Call(
            "`--ebnf`, `--compact`, `--terminals` and `--or` are only for textbook notation".to_owned(),
        ));
    }
    if notation != Notation::Rust && file.grammar.is_some() {
        return Err(Failure::Call("`--grammar` is only for a .rs file".to_owned()));
    } else if notation != Notation::Rust && !file.with.is_empty() {
        return Err(Failure::Call("`--with` is only for a .rs file".to_owned()));
    }
    let source = Source::read(&file.file)?.with_unix_lines();
    if notation == Notation::Rust {
        return pick(rust::grammars(source, &file.with)?, file.grammar.as_deref());
    }
    let stem = file.file.file_stem().filter(|_| !is_dash(&file.file));
    let name = stem.map_or("grammar".to_owned(), |stem| stem.to_string_lossy().into_owned());
    let (read, expected, glr, epilogue) = if notation == Notation::Yacc {
        let read = yacc::read(&source.text);
        (read.read, read.expected, read.glr, read.epilogue)
    } else {
        let terminals = file.terminals.iter().map(|word| word.trim().to_owned()).collect();
        let options = textbook::Options { ebnf: file.ebnf, compact: file.compact, terminals, or: file.or.clone() };
        (textbook::read(&source.text, &options), Expected::default(), None, String::new())
    };
    let TextRead { mut surface, mut ranges, mut diagnostics } = read;
    if file.from.is_none()
        && (notation == Notation::Textbook || surface.is_none())
        && let Some((error, range)) = foreign::error(&source.text, extension.as_deref(), surface.is_none())
    {
        (surface, ranges, diagnostics) = (None, vec![range].into(), vec![error]);
    } else if let Some(surface) = &mut surface {
        surface.header.name.text.clone_from(&name);
    } else if notation == Notation::Textbook
        && let Some(other) = other_notation(&source.text)
    {
        diagnostics.truncate(1);
        diagnostics = diagnostics.into_iter().map(|first| first.note(other)).collect();
    }
    let origin = Origin { source: Rc::new(source), ranges: Ranges::Text(ranges), elsewhere: Vec::new() };
    Ok(vec![Found { name, surface, origin, diagnostics, expected, glr, epilogue }])
}

fn other_notation(text: &str) -> Option<&'static str> {
    if text.contains("grammar!") {
        return Some("the file is read as textbook notation; if it is Rust, pass `--from rust`");
    }
    let is_yacc = text.lines().any(|line| line.trim() == "%%");
    is_yacc.then_some("the file is read as textbook notation; if it is yacc, pass `--from yacc`")
}

fn pick(found: Vec<Found>, wanted: Option<&str>) -> Result<Vec<Found>> {
    let Some(wanted) = wanted else { return Ok(found) };
    let is_wanted = |each: &Found| each.name == wanted || format!("{}:{}", each.name, each.origin.line()) == wanted;
    if !found.iter().any(is_wanted) {
        return Err(Failure::unknown("grammar", wanted, found.iter().map(|each| each.name.as_str())));
    }
    Ok(found.into_iter().filter(is_wanted).collect())
}
