//! Yacc and Bison files, as they are.

mod actions;
mod declarations;
mod rules;
mod scan;
mod symbols;

pub use actions::name_actions_by_their_code;

use super::{Surface, TextRead};
use crate::algorithm::Algorithm;
use crate::diagnostic::{Diagnostic, Lint};
use crate::ids::Place;
use scan::{Kind, Token};
use std::collections::BTreeMap;

/// The places of the alternatives increase in the order in which yacc numbers them, which is the order in which
/// they win reduce/reduce conflicts. The declarations are kept as the header's preamble.
#[derive(Debug)]
pub struct YaccRead {
    pub read: TextRead,
    pub expected: Expected,
    /// If it has `%glr-parser`.
    pub glr: Option<Glr>,
    /// What follows the second `%%`.
    pub epilogue: String,
}

/// What a file for Bison's GLR says besides its grammar, which is checked as an LR one.
#[derive(Debug, Default)]
pub struct Glr {
    /// The alternatives with `%merge`, in written order.
    merged: Vec<Place>,
}

impl Glr {
    /// Makes it a grammar for `glr`. That keeps one reading, so of those that Bison merges the earliest wins.
    pub fn apply(&self, surface: &mut Surface) -> Option<Diagnostic> {
        surface.header.algorithm = Algorithm::Glr;
        for rule in &mut surface.rules {
            let merged = rule.alternatives.iter_mut().filter(|each| self.merged.binary_search(&each.place).is_ok());
            for (alternative, weight) in merged.rev().zip(1..) {
                alternative.weight.get_or_insert((weight, alternative.place));
            }
        }
        let title = "`glr` keeps one reading, so `%merge` becomes weights that favour the earlier alternative";
        Some(Diagnostic::warning(Lint::UnclearNotation, *self.merged.first()?, title))
    }
}

/// The conflicts that the file announces.
#[derive(Clone, Debug, Default)]
pub struct Expected {
    pub in_all: Counts,
    /// The conflicts in which an alternative is reduced, by the place of that.
    pub by_alternative: BTreeMap<Place, Counts>,
}

/// The numbers of `%expect` and `%expect-rr`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    pub shift_reduce: Option<(usize, Place)>,
    pub reduce_reduce: Option<(usize, Place)>,
}

/// The grammar of a yacc or Bison file, with what it says about conflicts.
pub fn read(text: &str) -> YaccRead {
    let mut read = TextRead::default();
    let tokens = if read.admits_size(text) { scan::scan(text, &mut read) } else { Vec::new() };
    let mut reader = Reader {
        text,
        tokens: &tokens,
        read,
        symbols: symbols::Symbols::default(),
        productions: Vec::new(),
        expected: Expected::default(),
        preamble: String::new(),
    };
    let (mut surface, mut glr) = (None, Glr::default());
    if !reader.read.failed() && reader.declarations().and_then(|()| reader.rules()).is_some() {
        reader.symbols.leave_out_undefined(&mut reader.productions, &mut reader.read);
        let expected = &mut reader.expected.by_alternative;
        surface = Some(reader.symbols.resolve(
            &reader.productions,
            reader.preamble,
            expected,
            &mut glr.merged,
            &mut reader.read,
        ));
    }
    let epilogue = reader.tokens.first().map_or("", |mark| &text[mark.range.end..]).to_owned();
    YaccRead {
        read: reader.read.finish(surface),
        expected: reader.expected,
        glr: reader.symbols.is_glr.then_some(glr),
        epilogue,
    }
}

/// Its methods return `None` after an error that they have reported.
struct Reader<'a> {
    text: &'a str,
    /// The tokens that have not been read yet.
    tokens: &'a [Token<'a>],
    read: TextRead,
    symbols: symbols::Symbols<'a>,
    productions: Vec<rules::Production<'a>>,
    expected: Expected,
    preamble: String,
}

impl<'a> Reader<'a> {
    fn peek(&self) -> Option<Kind> {
        self.tokens.first().map(|token| token.kind)
    }

    fn take(&mut self) -> Option<&'a Token<'a>> {
        self.tokens.split_off_first()
    }

    fn take_if(&mut self, kind: Kind) -> Option<&'a Token<'a>> {
        if self.peek() == Some(kind) { self.take() } else { None }
    }

    fn expect(&mut self, kind: Kind, what: &str) -> Option<&'a Token<'a>> {
        self.take_if(kind).or_else(|| self.unexpected(what))
    }

    fn unexpected<T>(&mut self, expected: &str) -> Option<T> {
        let end = self.text.trim_end().len();
        let (range, found) = match self.tokens.first() {
            Some(token) if token.kind == Kind::Code => (token.range.start..token.range.start + 1, "code".to_owned()),
            Some(token) => (token.range.clone(), format!("`{}`", token.text.lines().next().unwrap_or(""))),
            None => (end..end, "the end of the file".to_owned()),
        };
        self.read.error(range, format!("expected {expected}, found {found}"), "");
        None
    }

    /// Whether `name:` or `name[label]:` is next. It ends what came before, with or without a `;`.
    fn at_rule(&self) -> bool {
        let kind = |index: usize| self.tokens.get(index).map(|token| token.kind);
        let colon = if kind(1) == Some(Kind::Label) { 2 } else { 1 };
        kind(0) == Some(Kind::Name) && kind(colon) == Some(Kind::Colon)
    }

    fn take_symbol(&mut self) -> Option<&'a Token<'a>> {
        let is_symbol = matches!(self.peek(), Some(Kind::Name | Kind::Character | Kind::String));
        if is_symbol && !self.at_rule() { self.take() } else { None }
    }
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn mistakes_are_named_at_their_place() {
        let cases = [
            ("s: 'a';", "s", "`%%` before the first rule"),
            ("%%\ns: 'a' { oops;", "{", "unterminated"),
            ("%token NUMBER\n%%\ns: NUMBRE;", "NUMBRE", "did you mean `NUMBER`"),
            ("%token s\n%%\ns: 'a';", "s", "cannot have a rule"),
            ("%%\ns: 'ab';", "'ab'", "not a valid token"),
            ("%%\ns: %empty 'a';", "%empty", "not empty"),
            ("%start t\n%%\ns: 'a';", "t", "has no rule"),
            ("%lefft '+'\n%%\ns: 'a';", "%lefft", "did you mean `%left`"),
            ("%expect x\n%%\ns: 'a';", "x", "a number"),
            ("%%\n", "", "a rule"),
        ];
        for (text, underlined, message) in cases {
            let read = read(text).read;
            let first = &read.diagnostics[0];
            assert_eq!(&text[read.ranges[first.place].clone()], underlined, "{text}");
            assert!(read.surface.is_none() && first.message().contains(message), "{text}: {}", first.message());
        }
    }
}
