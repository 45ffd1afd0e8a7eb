//! Edits precedence lines, and says what the user would write.

use super::{in_rule, indented};
use crate::explain::words;
use crate::grammar::Grammar;
use crate::ids::{LevelId, Place, TokenId};
use crate::notation::{Associativity, Attributes, Level, Matcher, Name, Surface, TokenRef, print};

/// With more lines than this, only the changed ones are shown.
const MAX_LINES: usize = 16;

/// A copy of a grammar whose precedence lines are being edited.
#[derive(Clone)]
pub(in crate::explain) struct Lines {
    /// Without its lines.
    surface: Surface,
    lines: Vec<Line>,
    had_lines: bool,
    /// The alternatives that got a `#[prec]`, as they are then written.
    marked: Vec<String>,
}

#[derive(Clone)]
struct Line {
    level: Level,
    /// `None` for a new line.
    id: Option<LevelId>,
    /// The members that the user did not put here, as written.
    added: Vec<String>,
}

/// How a precedence line names a token. It cannot name the end.
pub(super) fn reference(surface: &Surface, grammar: &Grammar, token: TokenId) -> Option<TokenRef> {
    let token = &grammar.tokens[token];
    match &token.matcher {
        Some(Matcher::Literal(literal)) if !token.declared => Some(TokenRef::Literal(literal.clone())),
        _ => surface.tokens.iter().map(|declared| &declared.name).find(|name| name.written() == token.name).cloned(),
    }
}

impl Lines {
    pub fn new(surface: &Surface, grammar: &Grammar) -> Self {
        let mut surface = surface.clone();
        let levels = std::mem::take(&mut surface.levels).into_iter().zip(grammar.levels.ids());
        let lines = levels.map(|(level, id)| Line { level, id: Some(id), added: Vec::new() }).collect::<Vec<_>>();
        Lines { surface, had_lines: !lines.is_empty(), lines, marked: Vec::new() }
    }

    /// How a precedence line names `token`.
    pub fn reference(&self, grammar: &Grammar, token: TokenId) -> Option<TokenRef> {
        reference(&self.surface, grammar, token)
    }

    /// A name for a level, like `wanted`, that is not yet in use.
    pub fn fresh_name(&self, wanted: &str) -> TokenRef {
        let members = self.lines.iter().flat_map(|line| &line.level.members);
        let tokens = members.chain(self.surface.tokens.iter().map(|token| &token.name)).map(TokenRef::written);
        let taken = tokens.chain(self.surface.rules.iter().map(|rule| rule.name.text.clone())).collect::<Vec<_>>();
        let mut name = wanted.to_owned();
        while taken.contains(&name) {
            name.push('_');
        }
        TokenRef::Name(Name::new(name, self.surface.header.name.place))
    }

    /// Sets the `#[prec]` of the alternative at `place`.
    pub fn mark(&mut self, place: Place, prec: Option<&TokenRef>) {
        let (notation, rule) = (self.surface.notation, in_rule(&self.surface, place));
        self.surface.each_alternative(&mut |alternative| {
            if alternative.place == place {
                alternative.prec = prec.cloned();
                let without = if prec.is_none() { ", without a level of its own" } else { "" };
                self.marked.push(format!("`{}`{rule}{without}", print::alternative_shape(alternative, notation)));
            }
        });
    }

    /// The `#[prec]` of the alternative at `place`.
    pub fn prec(&self, place: Place) -> Option<TokenRef> {
        self.surface.rules.iter().flat_map(|rule| rule.all_alternatives()).find(|it| it.place == place)?.prec.clone()
    }

    /// Where the line of an original level now is.
    pub fn position_of_level(&self, level: LevelId) -> Option<usize> {
        self.lines.iter().position(|line| line.id == Some(level))
    }

    /// The position of the line that lists `member`.
    pub fn position_of(&self, member: &TokenRef) -> Option<usize> {
        let written = member.written();
        self.lines.iter().position(|line| line.level.members.iter().any(|other| other.written() == written))
    }

    /// Adds an empty line at `position`.
    pub fn insert(&mut self, position: usize, associativity: Associativity) {
        let place = self.surface.header.name.place;
        let level = Level { attributes: Attributes::default(), associativity, members: Vec::new(), place };
        self.lines.insert(position, Line { level, id: None, added: Vec::new() });
    }

    /// Takes `member` from any other line. Tokens go before the names that only stand for the level.
    pub fn add(&mut self, position: usize, member: TokenRef) {
        let written = member.written();
        for line in &mut self.lines {
            line.level.members.retain(|other| other.written() != written);
            line.added.retain(|other| *other != written);
        }
        let is_token = |member: &TokenRef| {
            !matches!(member, TokenRef::Name(_))
                || self.surface.tokens.iter().any(|it| it.name.written() == member.written())
        };
        let Line { level, added, .. } = &mut self.lines[position];
        let first_name = level.members.iter().position(|other| is_token(&member) && !is_token(other));
        level.members.insert(first_name.unwrap_or(level.members.len()), member);
        added.push(written);
    }

    /// Makes the other of an alternative and a token win, by moving only what was added. Each has the position of its
    /// line, and whether it was added there. Says what changed.
    pub fn reverse(&mut self, alternative: (usize, bool), token: (usize, bool)) -> Option<String> {
        let line = &mut self.lines[token.0];
        let shifts = match (alternative.0 == token.0, line.level.associativity) {
            (false, _) => token.0 > alternative.0,
            (true, Associativity::Left) => false,
            (true, Associativity::Right) => true,
            (true, _) => return None,
        };
        if alternative.0 == token.0 && line.id.is_none() {
            line.level.associativity = if shifts { Associativity::Left } else { Associativity::Right };
            return Some(format!("write `{}` instead", print::level(&line.level, self.surface.notation)));
        }
        let (from, anchor, is_tighter) = match (token.1, alternative.1) {
            (true, _) => (token.0, alternative.0, !shifts),
            (false, true) => (alternative.0, token.0, shifts),
            (false, false) => return None,
        };
        let Line { level, added, .. } = &self.lines[from];
        let moved = level.members.iter().filter(|it| added.contains(&it.written())).cloned().collect::<Vec<_>>();
        let stays = self.lines[anchor].level.members.iter().map(TokenRef::written).find(|it| !added.contains(it))?;
        let position = anchor + usize::from(is_tighter);
        self.insert(position, level.associativity);
        moved.into_iter().for_each(|member| self.add(position, member));
        let line = print::level(&self.lines[position].level, self.surface.notation);
        Some(format!("put `{line}` {} the line of `{stays}` instead", if is_tighter { "after" } else { "before" }))
    }

    /// The edited grammar, and what the user would do.
    pub fn finish(mut self) -> (Surface, String) {
        self.lines.retain(|line| !line.level.members.is_empty());
        let (lines, shows_all) = (&self.lines, self.lines.len() <= MAX_LINES);
        let show = |(index, line): (usize, &Line)| {
            let text = print::level(&line.level, self.surface.notation);
            match index.checked_sub(1) {
                _ if shows_all => text,
                None => format!("{text}   (first)"),
                Some(before) => format!("{text}   (after the line of `{}`)", lines[before].level.members[0].written()),
            }
        };
        let shown = lines.iter().enumerate().filter(|(_, line)| shows_all || !line.added.is_empty()).map(show);
        let verb = if self.had_lines { "change the precedence lines to these" } else { "add these precedence lines" };
        let mut text = format!("{verb}, loosest first:{}", indented(shown));
        if !self.marked.is_empty() {
            text += &format!("\nand write {}", words::distinct(self.marked).join(",\n          "));
        }
        self.surface.levels = self.lines.into_iter().map(|line| line.level).collect::<Vec<_>>();
        (self.surface, text)
    }
}
