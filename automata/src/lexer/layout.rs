//! The tokens of `newline` and `indent`, which the runtime's `scan::layout` finds in skipped text.

use super::dfa::{DEAD, START};
use super::fast::view::{View, columns};
use super::{EntryId, Lexer};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Roles};
use crate::ids::{IdVec, TokenId};
use crate::notation::{LayoutToken, Matcher, Mode};
use std::collections::BTreeSet;

#[derive(Clone, Debug)]
pub(super) struct Layout {
    newline: TokenId,
    /// `INDENT` and `DEDENT`.
    blocks: Option<[TokenId; 2]>,
    is_contextual: bool,
    if_needed: bool,
    roles: IdVec<TokenId, Roles>,
}

impl Layout {
    /// `None` if no rule has the token of `newline`.
    pub fn of(grammar: &Grammar, lexer: &Lexer, errors: &mut Vec<Diagnostic>) -> Option<Layout> {
        let (mut newline, mut indent, mut dedent) = (None, None, None);
        for (id, token) in grammar.tokens.enumerate() {
            match &token.matcher {
                Some(Matcher::Layout(LayoutToken::Newline(ends))) => newline = Some((id, ends)),
                Some(Matcher::Layout(LayoutToken::Indent)) => indent = Some(id),
                Some(Matcher::Layout(LayoutToken::Dedent)) => dedent = Some(id),
                _ => {}
            }
        }
        let ((newline, ends), is_used) = (newline?, |token: &TokenId| grammar.tokens[*token].used);
        let blocks = indent.zip(dedent).map(<[TokenId; 2]>::from).filter(|both| both.iter().any(is_used));
        if let Some(both) = blocks
            && let Some(unused) = [newline].into_iter().chain(both).find(|token| !is_used(token))
        {
            let [newline, indent, dedent, unused] = [newline, both[0], both[1], unused].map(|id| &grammar.tokens[id]);
            let title = format!("no rule has `{}`, so no indented block can be parsed", unused.name);
            let help = format!("a block is written `{} {} … {}`", newline.name, indent.name, dedent.name);
            errors.push(Diagnostic::error(unused.place, title).help(help));
        }
        let token = Some(&grammar.tokens[newline]).filter(|token| token.used)?;
        if !lexer.skips_line_breaks() {
            let title = format!("`{}` needs a skip that matches a line break", token.name);
            let error = Diagnostic::error(token.place, title).note("line ends are found in skipped text");
            errors.push(error.help("skip them too: `skip r\"[ \\t\\r\\n]+\";`"));
        }
        let has_clauses = ends.if_needed || !ends.after.is_empty() || !ends.before.is_empty();
        let roles = grammar
            .tokens
            .iter()
            .map(|token| Roles { ends_line: token.roles.ends_line || !has_clauses, ..token.roles });
        let is_contextual = token.mode == Mode::Contextual;
        Some(Layout { newline, blocks, is_contextual, if_needed: ends.if_needed, roles: roles.collect() })
    }

    /// How many blocks deeper the lines after `token` are, and whether it ends a line. `None` if it has text.
    pub fn effect(&self, token: TokenId) -> Option<(isize, bool)> {
        match self.blocks {
            _ if token == self.newline => Some((0, true)),
            Some([indent, _]) if token == indent => Some((1, false)),
            Some([_, dedent]) if token == dedent => Some((-1, false)),
            _ => None,
        }
    }
}

impl Lexer {
    pub fn has_layout(&self) -> bool {
        self.layout.is_some()
    }

    /// The token of `newline`, if every line break after a token gives it, and there are no blocks.
    pub fn plain_newline(&self) -> Option<TokenId> {
        let Layout { newline, blocks, is_contextual, if_needed, roles } = self.layout.as_ref()?;
        let has_exceptions = roles.iter().any(|roles| roles.opens || !roles.ends_line)
            || self.entries.iter().any(|entry| entry.joins_lines || entry.mode == Mode::Verbatim);
        (blocks.is_none() && !is_contextual && !if_needed && !has_exceptions).then_some(*newline)
    }

    /// Only white space counts, as `r"#.*"` matches a `\r`, and a block comment any line break.
    fn skips_line_breaks(&self) -> bool {
        let skips = |state| {
            let entries = self.ranking(state).iter().map(|&id| &self.entries[id]);
            entries.filter(|entry| entry.token.is_none() && !entry.joins_lines)
        };
        let to_skip = self.dfa.distances(|state| skips(state).next().is_some());
        let next = |state, byte: u8| self.dfa.next(state, self.alphabet.class_of(byte.into()));
        let (mut seen, mut open) = (BTreeSet::from([DEAD, START]), vec![START]);
        while let Some(state) = open.pop() {
            let after_break = next(state, b'\n');
            if skips(state).any(|skip| skip.scanner.is_some()) || after_break != DEAD && to_skip[after_break].is_some()
            {
                return true;
            }
            open.extend(b" \t\r".map(|byte| next(state, byte)).into_iter().filter(|&state| seen.insert(state)));
        }
        false
    }

    /// The argument of the runtime's `LayoutTables::new`.
    pub fn pack_layout(&self) -> Option<Vec<u8>> {
        let Layout { newline, blocks, is_contextual, if_needed, roles } = self.layout.as_ref()?;
        let bits = |flags: [bool; 4]| flags.into_iter().rev().fold(0, |bits, flag| bits << 1 | u8::from(flag));
        let has_verbatim = self.entries.iter().any(|entry| entry.mode == Mode::Verbatim);
        let flags = bits([blocks.is_some(), *is_contextual, *if_needed, has_verbatim]);
        let [indent, dedent] = blocks.unwrap_or([TokenId::END; 2]);
        let words = [flags.into(), newline.0, indent.0, dedent.0, roles.len() as u32];
        let mut packed = Vec::from_iter(words.into_iter().flat_map(u32::to_le_bytes));
        packed.extend(roles.iter().map(|roles| bits([roles.opens, roles.closes, roles.ends_line, roles.starts_line])));

        let joins = |id: EntryId| self.entries[id].joins_lines;
        if self.entries.ids().any(joins) {
            let columns = &columns(self);
            let starters = View { lexer: self, dfa: &self.dfa, rankings: &self.rankings, columns }.starters();
            for ((bytes, _), _) in columns.iter().zip(starters).filter(|(_, entries)| entries.iter().any(joins)) {
                packed.extend(bytes.ranges().into_iter().flat_map(|(first, last)| first..=last));
            }
        }
        Some(packed)
    }
}
