//! What comes between the two `%%`.

use super::scan::{Kind, Token, number};
use super::{Counts, Reader};
use std::ops::Range;

pub struct Production<'a> {
    pub name: &'a Token<'a>,
    /// The `[label]` on the left side.
    pub label: Option<&'a Token<'a>>,
    pub items: Vec<Item<'a>>,
    pub prec: Option<&'a Token<'a>>,
    pub action: Option<&'a Token<'a>>,
    /// From `%dprec`, with its place.
    pub weight: Option<(i32, Range<usize>)>,
    /// Whether it has `%merge`.
    pub merges: bool,
    pub expected: Counts,
    /// The symbols, without the action.
    pub range: Range<usize>,
}

/// A symbol, or an action with more after it.
pub struct Item<'a> {
    pub token: &'a Token<'a>,
    pub label: Option<&'a Token<'a>>,
    /// The `<type>` before an action.
    pub tag: Option<&'a Token<'a>>,
    /// The `%expect` counts of an action's empty rule.
    pub expected: Counts,
}

impl<'a> Production<'a> {
    /// As in Bison, an action that turns out to be in the middle takes each `%expect` so far.
    fn push(&mut self, token: &'a Token<'a>, label: Option<&'a Token<'a>>, tag: Option<&'a Token<'a>>) {
        if let Some(action) = self.items.last_mut().filter(|item| item.token.kind.is_action()) {
            action.expected = std::mem::take(&mut self.expected);
        }
        self.items.push(Item { token, label, tag, expected: Counts::default() });
    }
}

impl<'a> Reader<'a> {
    pub(super) fn rules(&mut self) -> Option<()> {
        while !matches!(self.peek(), None | Some(Kind::Section)) {
            match self.peek() {
                Some(Kind::Directive) => self.late_declaration()?,
                Some(Kind::Semicolon | Kind::Prologue) => self.tokens = &self.tokens[1..],
                _ => self.rule()?,
            }
        }
        if self.productions.is_empty() { self.unexpected("a rule") } else { Some(()) }
    }

    /// Bison allows declarations between rules.
    fn late_declaration(&mut self) -> Option<()> {
        let start = self.tokens[0].range.start;
        self.declaration().filter(|()| !self.read.failed())?;
        let end = self.tokens.first().map_or(self.text.len(), |next| next.range.start);
        self.preamble += &self.text[start..end];
        self.preamble.push('\n');
        Some(())
    }

    fn rule(&mut self) -> Option<()> {
        let name = self.expect(Kind::Name, "the name of a rule")?;
        let label = self.take_if(Kind::Label);
        let mut separator = self.expect(Kind::Colon, &format!("`:` after `{}`", name.text))?;
        loop {
            let production = Production {
                name,
                label,
                items: Vec::new(),
                prec: None,
                action: None,
                weight: None,
                merges: false,
                expected: Counts::default(),
                range: separator.range.clone(),
            };
            let production = self.alternative(production)?;
            self.productions.push(production);
            while self.take_if(Kind::Semicolon).is_some() {}
            match self.take_if(Kind::Bar) {
                Some(bar) => separator = bar,
                None => return Some(()),
            }
        }
    }

    fn alternative(&mut self, mut production: Production<'a>) -> Option<Production<'a>> {
        let mut empty = None;
        while let Some(next) = self.tokens.first().filter(|_| !self.at_rule()) {
            match (next.kind, next.text) {
                (Kind::Bar | Kind::Semicolon | Kind::Section, _) => break,
                (Kind::Name | Kind::Character | Kind::String | Kind::Code, _) => {
                    self.take();
                    production.push(next, self.take_if(Kind::Label), None);
                }
                (Kind::Tag, _) => {
                    self.take();
                    let token = self.expect(Kind::Code, "an action after its type")?;
                    production.push(token, self.take_if(Kind::Label), Some(next));
                }
                // The oldest yaccs wrote an action as `= { … }`.
                (Kind::Equals, _) if self.tokens.get(1).is_some_and(|code| code.kind == Kind::Code) => {
                    self.take();
                }
                (Kind::Predicate, _) => {
                    let range = self.take()?.range.start..next.range.start + 2;
                    self.read.warn(range, "a semantic predicate is taken as always true", "");
                    production.push(next, self.take_if(Kind::Label), None);
                }
                (Kind::Directive, "%empty") => empty = self.take(),
                (Kind::Directive, "%prec") if production.prec.is_some() => {
                    return self.unexpected("at most one `%prec`");
                }
                (Kind::Directive, "%prec") => {
                    self.take();
                    production.prec = Some(self.take_symbol().or_else(|| self.unexpected("a token after `%prec`"))?);
                }
                (Kind::Directive, "%dprec") => {
                    self.take();
                    let weight = self.tokens.first().and_then(|token| number(token.text)?.try_into().ok());
                    let weight = weight.or_else(|| self.unexpected("a number"))?;
                    production.weight = Some((weight, next.range.start..self.take()?.range.end));
                }
                (Kind::Directive, "%merge") => {
                    self.take();
                    self.expect(Kind::Tag, "a `<function>`")?;
                    production.merges = true;
                }
                (Kind::Directive, "%expect") => {
                    self.take();
                    production.expected.shift_reduce = Some(self.expectation(next)?);
                }
                (Kind::Directive, "%expect-rr" | "%expect_rr") => {
                    self.take();
                    production.expected.reduce_reduce = Some(self.expectation(next)?);
                }
                (Kind::Directive, _) => break,
                _ => return self.unexpected("a symbol, an action, `|` or `;`"),
            }
        }
        production.action = production.items.pop_if(|item| item.token.kind.is_action()).map(|item| item.token);
        match (production.items.first().zip(production.items.last()), empty) {
            (Some(_), Some(empty)) => {
                self.read.error(empty.range.clone(), "`%empty` in an alternative that is not empty", "")
            }
            (Some((first, last)), None) => production.range = first.token.range.start..last.token.range.end,
            (None, Some(empty)) => production.range = empty.range.clone(),
            (None, None) => {}
        }
        Some(production)
    }
}
