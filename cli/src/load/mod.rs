//! From a file to its grammars, in whichever notation.

mod rust;
mod source;

pub use source::{Source, is_standard_input, read_bytes};

use crate::arguments::{AlgorithmChoice, GrammarFile, NotationName};
use crate::{Failure, Result, terminal};
use sentential_core::algorithm::Algorithm;
use sentential_core::diagnostic::{Diagnostic, closest, has_errors};
use sentential_core::grammar::{Grammar, Lists, lower};
use sentential_core::ids::{IdVec, Place};
use sentential_core::notation::rust::Places;
use sentential_core::notation::yacc::Expected;
use sentential_core::notation::{self, Notation, Surface, TextRead, textbook, yacc};
use std::ops::Range;
use std::rc::Rc;

pub struct Loaded {
    pub surface: Surface,
    pub origin: Origin,
    /// From `%expect` and `%expect-rr`.
    pub expected: Expected,
    /// The code after the rules of a yacc file.
    pub epilogue: String,
}

/// Where the places of a grammar are.
pub struct Origin {
    pub source: Rc<Source>,
    ranges: Ranges,
}

enum Ranges {
    Text(IdVec<Place, Range<usize>>),
    /// With the place of the macro's name, for what has no other.
    Rust(Places, Range<usize>),
}

impl Origin {
    pub fn range(&self, place: Place) -> Range<usize> {
        match &self.ranges {
            Ranges::Text(ranges) => ranges[place].clone(),
            Ranges::Rust(places, invocation) => {
                let (first, last) = places.range(place);
                let range = first.byte_range().start..last.byte_range().end;
                if range.is_empty() { invocation.clone() } else { range }
            }
        }
    }

    /// Prints the diagnostics, and fails if one is an error.
    pub fn report(&self, diagnostics: &[Diagnostic]) -> Result {
        for diagnostic in diagnostics {
            terminal::diagnostic(&self.source, diagnostic, &|place| self.range(place));
        }
        if has_errors(diagnostics) { Err(Failure::Reported) } else { Ok(()) }
    }

    pub fn fail(&self, diagnostics: &[Diagnostic]) -> Failure {
        self.report(diagnostics).err().unwrap_or(Failure::Reported)
    }
}

/// A grammar whose reader's messages are still to be printed.
pub struct Found {
    pub name: String,
    surface: Option<Surface>,
    origin: Origin,
    diagnostics: Vec<Diagnostic>,
    expected: Expected,
    epilogue: String,
}

impl Found {
    pub fn load(self) -> Result<Loaded> {
        let Found { surface, origin, diagnostics, expected, epilogue, .. } = self;
        origin.report(&diagnostics)?;
        Ok(Loaded { surface: surface.ok_or(Failure::Reported)?, origin, expected, epilogue })
    }
}

impl Loaded {
    /// The file's only grammar, or the one that `--grammar` names.
    pub fn one(file: &GrammarFile) -> Result<Loaded> {
        let mut found = find(file)?;
        if found.len() > 1 {
            let places = found.iter().map(|each| format!("`{}` (line {})", each.name, each.line()));
            let choice = if file.grammar.is_some() { "`--grammar NAME:LINE`" } else { "`--grammar NAME`" };
            let (source, list) = (&found[0].origin.source.name, places.collect::<Vec<_>>().join(", "));
            return Err(Failure::Call(format!("{source} has several grammars: {list}; pick one with {choice}")));
        }
        found.remove(0).load()
    }

    pub fn algorithm(&self, choice: &AlgorithmChoice) -> Algorithm {
        choice.algorithm.unwrap_or(self.surface.header.algorithm)
    }

    /// In BNF, with its useless rules.
    pub fn lower(&self, lists: Lists) -> Result<Grammar> {
        lower(&self.surface, lists).map_err(|diagnostics| self.origin.fail(&diagnostics))
    }
}

impl Found {
    fn line(&self) -> usize {
        match &self.origin.ranges {
            Ranges::Rust(_, invocation) => self.origin.source.line(invocation.start),
            Ranges::Text(_) => 1,
        }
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

/// At least one grammar: all that the file has, or those that `--grammar` names.
pub fn find(file: &GrammarFile) -> Result<Vec<Found>> {
    let extension = file.file.extension().map(|extension| extension.to_string_lossy().to_lowercase());
    let notation = file.from.map(Notation::from).unwrap_or(match extension.as_deref() {
        Some("rs") => Notation::Rust,
        Some("y" | "yy") => Notation::Yacc,
        _ => Notation::Textbook,
    });
    if notation != Notation::Textbook && (file.ebnf || file.compact || !file.terminals.is_empty()) {
        return Err(Failure::Call("`--ebnf`, `--compact` and `--terminals` are only for textbook notation".to_owned()));
    }
    if notation != Notation::Rust && file.grammar.is_some() {
        return Err(Failure::Call("`--grammar` is only for a .rs file".to_owned()));
    }
    let mut source = Source::read(&file.file)?;
    // As rustc does. A lone carriage return is a line end of the classic Mac OS.
    source.text = source.text.replace("\r\n", "\n").replace('\r', "\n");
    if notation == Notation::Rust {
        return pick(rust_grammars(source)?, file.grammar.as_deref());
    }
    let stem = file.file.file_stem().filter(|_| !is_standard_input(&file.file));
    let name = stem.map_or("grammar".to_owned(), |stem| stem.to_string_lossy().into_owned());
    let (read, expected, epilogue) = if notation == Notation::Yacc {
        let read = yacc::read(&source.text);
        (read.read, read.expected, read.epilogue)
    } else {
        let terminals = file.terminals.iter().map(|word| word.trim().to_owned()).collect();
        let options = textbook::Options { ebnf: file.ebnf, compact: file.compact, terminals };
        (textbook::read(&source.text, &options), Expected::default(), String::new())
    };
    let TextRead { mut surface, ranges, mut diagnostics } = read;
    if let Some(surface) = &mut surface {
        surface.header.name.text.clone_from(&name);
    } else if notation == Notation::Textbook
        && let Some(other) = other_notation(&source.text)
    {
        diagnostics.truncate(1);
        diagnostics = diagnostics.into_iter().map(|first| first.note(other)).collect();
    }
    let origin = Origin { source: Rc::new(source), ranges: Ranges::Text(ranges) };
    Ok(vec![Found { name, surface, origin, diagnostics, expected, epilogue }])
}

fn other_notation(text: &str) -> Option<&'static str> {
    if text.contains("grammar!") {
        return Some("the file is read as textbook notation; if it is Rust, pass `--from rust`");
    }
    let is_yacc = text.lines().any(|line| line.trim() == "%%");
    is_yacc.then_some("the file is read as textbook notation; if it is yacc, pass `--from yacc`")
}

fn rust_grammars(mut source: Source) -> Result<Vec<Found>> {
    if source.text.starts_with("#!") && !source.text[2..].trim_start().starts_with('[') {
        source.text.replace_range(..2, "//");
    }
    let source = Rc::new(source);
    let tokens = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let diagnostic = Diagnostic::error(Place(0), "this is not made of Rust tokens")
            .help("look for a quote or a bracket that is not closed, or a character that Rust does not allow");
        let start = error.span().byte_range().start;
        terminal::diagnostic(&source, &diagnostic, &|_| start..start + 1);
        Failure::Reported
    })?;
    let found = |invocation: rust::Invocation| {
        let mut read = notation::rust::read(invocation.body);
        let origin = Origin { source: source.clone(), ranges: Ranges::Rust(read.places, invocation.span.byte_range()) };
        // So that they are printed as they were written, and not token by token.
        let tokens = read.surface.iter_mut().flat_map(|surface| &mut surface.tokens);
        for code in tokens.flat_map(|token| token.conversion.iter_mut().chain(&mut token.scanner)) {
            code.text = source.text[origin.range(code.place)].to_owned();
        }
        let (name, expected, epilogue) = (read.partial.header.name.text, Expected::default(), String::new());
        Found { name, surface: read.surface, origin, diagnostics: read.diagnostics, expected, epilogue }
    };
    let found: Vec<_> = rust::invocations(tokens).into_iter().map(found).collect();
    if found.is_empty() { Err(Failure::Call(format!("{} has no `grammar!` in it", source.name))) } else { Ok(found) }
}

fn pick(found: Vec<Found>, wanted: Option<&str>) -> Result<Vec<Found>> {
    let Some(wanted) = wanted else { return Ok(found) };
    let is_wanted = |each: &Found| each.name == wanted || format!("{}:{}", each.name, each.line()) == wanted;
    if !found.iter().any(is_wanted) {
        return Err(unknown("grammar", wanted, found.iter().map(|each| each.name.as_str())));
    }
    Ok(found.into_iter().filter(is_wanted).collect())
}

/// An argument names something that is not there.
pub fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> Failure {
    const MOST_LISTED: usize = 12;
    let known: Vec<&str> = known.collect();
    let hint = match closest(name, known.iter().copied()) {
        Some(meant) => format!("; did you mean `{meant}`?"),
        None if known.len() <= MOST_LISTED => format!("; the choices are `{}`", known.join("`, `")),
        None => String::new(),
    };
    Failure::Call(format!("there is no {what} named `{name}`{hint}"))
}
