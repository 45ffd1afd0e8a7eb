//! What comes before the first `%%`.

use super::Reader;
use super::scan::{Kind, Token};
use crate::algorithm::Algorithm;
use crate::diagnostic::closest;
use crate::notation::Associativity;

/// Directives that do not change the grammar.
const IGNORED: &str = "code debug default-prec define defines destructor error-verbose file-prefix fixed-output-files \
    glr-parser header ident initial-action language lex-param locations name-prefix no-lines nondeterministic-parser \
    nterm output param parse-param printer pure-parser require skeleton token-table type union verbose yacc";
const MEANINGFUL: &str = "token left right nonassoc precedence start expect expect-rr no-default-prec";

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
            "expect" => self.expected.shift_reduce = Some(self.expectation(directive)?),
            "expect-rr" => self.expected.reduce_reduce = Some(self.expectation(directive)?),
            "no-default-prec" => self.symbols.no_default_precedence = true,
            "define" if self.tokens.first().is_some_and(|variable| variable.text == "lr.type") => {
                self.take();
                self.symbols.algorithm = match self
                    .take_symbol()
                    .or_else(|| self.take_if(Kind::Code))
                    .map_or("", |value| value.text)
                    .trim_matches(['"', '{', '}'])
                {
                    "ielr" => Some(Algorithm::MinimalLr1),
                    "canonical-lr" => Some(Algorithm::Lr1),
                    _ => None,
                };
            }
            name => {
                if !IGNORED.split(' ').any(|known| known == name) {
                    let title = format!("unknown directive `{}`", directive.text);
                    match closest(name, MEANINGFUL.split(' ').chain(IGNORED.split(' '))) {
                        Some(known) => {
                            self.read.error(directive.range.clone(), title, format!("did you mean `%{known}`?"))
                        }
                        None => self.read.doubt(directive.range.clone(), title + " is ignored", ""),
                    }
                }
                let ends = [Kind::Directive, Kind::Section, Kind::Prologue, Kind::Semicolon];
                while self.peek().is_some_and(|kind| !ends.contains(&kind)) && !self.at_rule() {
                    self.take();
                }
            }
        }
        Some(())
    }

    pub(super) fn expectation(&mut self, directive: &Token) -> Option<(usize, crate::ids::Place)> {
        let number = self.tokens.first().filter(|token| token.kind == Kind::Number);
        let Some(count) = number.and_then(|token| token.text.parse().ok()) else {
            return self.unexpected("a number of conflicts");
        };
        let end = self.take()?.range.end;
        Some((count, self.read.place(directive.range.start..end)))
    }

    /// The next symbol of a declaration, without its type and its number.
    fn declared_symbol(&mut self) -> Option<&'a Token<'a>> {
        while self.take_if(Kind::Tag).is_some() {}
        let symbol = self.take_symbol()?;
        let is_end = self.take_if(Kind::Number).is_some_and(|number| number.text == "0");
        self.symbols.declare(symbol, is_end);
        Some(symbol)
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
