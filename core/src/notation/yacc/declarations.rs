//! What comes before the first `%%`.

use super::Reader;
use super::scan::{Kind, Token, number};
use crate::algorithm::Algorithm;
use crate::diagnostic::closest;
use crate::ids::Place;
use crate::notation::Associativity;

/// Directives that do not change the grammar.
const IGNORED: &str = "code debug define defines destructor error-verbose file-prefix fixed-output-files \
    header ident initial-action language lex-param locations name-prefix no-lines \
    output param parse-param printer pure-parser require skeleton token-table type union verbose yacc";
const MEANINGFUL: &str = "token left right nonassoc precedence start expect expect-rr default-prec no-default-prec \
    nterm glr-parser nondeterministic-parser";
const IN_ALTERNATIVES: &str = "prec empty dprec merge";

impl<'a> Reader<'a> {
    pub(super) fn declarations(&mut self) -> Option<()> {
        loop {
            match self.peek() {
                Some(Kind::Section) => {
                    let end = self.take()?.range.start;
                    self.preamble = self.text[..end].trim_start_matches('\u{feff}').to_owned();
                    return Some(());
                }
                Some(Kind::Prologue | Kind::Semicolon) => self.tokens = &self.tokens[1..],
                Some(Kind::Directive) => self.declaration()?,
                _ if self.at_rule() => return self.unexpected("`%%` before the first rule"),
                _ => return self.unexpected("a declaration or `%%`"),
            }
        }
    }

    pub(super) fn declaration(&mut self) -> Option<()> {
        let directive = self.take()?;
        match directive.text[1..].replace('_', "-").as_str() {
            "token" | "term" => self.tokens_line(),
            "left" => self.level(directive, Associativity::Left)?,
            "right" => self.level(directive, Associativity::Right)?,
            "nonassoc" | "binary" => self.level(directive, Associativity::Nonassoc)?,
            "precedence" => self.level(directive, Associativity::Unspecified)?,
            "start" => {
                let first = self.expect(Kind::Name, "the name of a rule")?;
                self.symbols.starts.push(first);
                while let Some(name) = self.take_symbol() {
                    self.symbols.starts.push(name);
                }
            }
            "expect" => self.expected.in_all.shift_reduce = Some(self.expectation(directive)?),
            "expect-rr" => self.expected.in_all.reduce_reduce = Some(self.expectation(directive)?),
            "nterm" => self.nonterminals_line(),
            "glr-parser" | "nondeterministic-parser" => self.symbols.is_glr = true,
            "no-default-prec" => self.symbols.no_default_precedence = true,
            "default-prec" => self.symbols.no_default_precedence = false,
            "define" if self.tokens.first().is_some_and(|variable| variable.text == "lr.type") => self.lr_type()?,
            name => self.skip_declaration(directive, name),
        }
        Some(())
    }

    fn lr_type(&mut self) -> Option<()> {
        self.take();
        let value = self.tokens.first().map_or("", |value| value.text).trim_matches(['"', '{', '}']);
        self.symbols.algorithm = Some(match value.trim() {
            "lalr" => Algorithm::Lalr1,
            "ielr" => Algorithm::MinimalLr1,
            "canonical-lr" => Algorithm::Lr1,
            _ => return self.unexpected("`lalr`, `ielr` or `canonical-lr`"),
        });
        self.take().map(drop)
    }

    fn skip_declaration(&mut self, directive: &Token, name: &str) {
        if !IGNORED.split(' ').any(|known| known == name) {
            let (range, title) = (directive.range.clone(), format!("unknown directive `{}`", directive.text));
            let inner = if self.productions.is_empty() { "" } else { IN_ALTERNATIVES };
            match closest(name, [MEANINGFUL, IGNORED, inner].into_iter().flat_map(str::split_whitespace)) {
                Some(known) if known == name => {
                    self.read.error(range, format!("`%{name}` is only allowed inside an alternative"), "");
                }
                Some(known) => self.read.error(range, title, format!("did you mean `%{known}`?")),
                None if self.productions.is_empty() => self.read.warn(range, title + " is ignored", ""),
                // What follows may be symbols of the alternative before it.
                None => self.read.error(range, title, ""),
            }
        }
        let ends = [Kind::Directive, Kind::Section, Kind::Prologue, Kind::Semicolon, Kind::Bar];
        while self.peek().is_some_and(|kind| !ends.contains(&kind)) && !self.at_rule() {
            self.take();
        }
    }

    /// Reads the number after `%expect` or `%expect-rr`.
    pub(super) fn expectation(&mut self, directive: &Token) -> Option<(usize, Place)> {
        let Some(count) = self.tokens.first().and_then(|token| number(token.text)) else {
            return self.unexpected("a number of conflicts");
        };
        let end = self.take()?.range.end;
        Some((count, self.read.place(directive.range.start..end)))
    }

    /// The next symbol of a declaration, without its type and its number.
    fn declared_symbol(&mut self) -> Option<&'a Token<'a>> {
        while self.take_if(Kind::Tag).is_some() {}
        let symbol = self.take_symbol()?;
        let is_end = self.take_if(Kind::Number).is_some_and(|code| number(code.text) == Some(0));
        self.symbols.declare(symbol, is_end);
        Some(symbol)
    }

    fn nonterminals_line(&mut self) {
        while let Some(token) = self.take_if(Kind::Tag).or_else(|| self.take_symbol()) {
            self.symbols.nonterminals.extend((token.kind == Kind::Name).then_some(token.text));
        }
    }

    fn tokens_line(&mut self) {
        while let Some(symbol) = self.declared_symbol() {
            if symbol.kind != Kind::String
                && let Some(alias) = self.take_if(Kind::String)
            {
                self.symbols.alias(alias, symbol);
            }
        }
    }

    fn level(&mut self, directive: &Token, associativity: Associativity) -> Option<()> {
        let members: Vec<_> = std::iter::from_fn(|| self.declared_symbol()).collect();
        let Some(last) = members.last() else { return self.unexpected("a token") };
        let place = self.read.place(directive.range.start..last.range.end);
        self.symbols.levels.push((associativity, members, place));
        Some(())
    }
}
