//! Lexing an input that is still open: which lexemes more of it could change.

use super::tables::{Candidate, DEAD, LexerTables, Scanner, State};
use super::{Hook, Hooks, Piece, TextLexer};
use crate::Span;
use crate::token::{Cursor, Lexeme, Lexer, Token};
use alloc::vec::Vec;

/// A guard or a scanner is trusted not to look further than this past its match.
pub(crate) const HOOK_LOOKAHEAD: usize = 64;
/// The least that is made up after the input, to learn how much a scanner is waiting for.
const MIN_FILLING: usize = 256;

/// Why a lexeme might be another if the input went on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stall {
    /// The start of the first match that more input could change.
    pub(super) start: usize,
    /// A match that could go on.
    automaton: Option<Automaton>,
    /// Whether a guard or a scanner might answer otherwise.
    has_hook: bool,
    /// The length of input that a scanner seems to wait for.
    pub(crate) needed: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Automaton {
    tables: &'static LexerTables,
    state: State,
    position: usize,
    verbatim: bool,
    /// Whether some guard of the grammar does.
    sees_rest: bool,
}

/// How far the lines before a stalled token decide a lexeme.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outlook {
    Settled,
    /// It is that token, whatever that turns out to be.
    OfToken,
    Unsettled,
}

/// What a stream needs of a lexer. The defaults are for one without `newline`.
pub trait OpenLexer<'input>: Lexer {
    fn text(&mut self) -> &mut TextLexer<'input>;

    /// The end of the token that it has looked ahead to.
    fn reach(&self) -> usize {
        0
    }

    /// For the lexeme that it has just read from `cursor`.
    fn outlook(&mut self, _cursor: Cursor, _lexeme: Lexeme, _stall: Stall) -> Outlook {
        Outlook::OfToken
    }

    /// The indentation of each block that is open at `cursor`, the innermost first.
    fn open_blocks(&self, _cursor: Cursor) -> Vec<Span> {
        Vec::new()
    }

    /// Makes the cursor of an earlier lexer one of its own.
    fn adopt(&mut self, cursor: Cursor, _open_blocks: &[Span]) -> Cursor {
        cursor
    }
}

impl<'input> OpenLexer<'input> for TextLexer<'input> {
    #[inline]
    fn text(&mut self) -> &mut TextLexer<'input> {
        self
    }
}

fn is_plain_skip(each: Candidate) -> bool {
    each.token.is_none() && each.guard.is_none() && each.scanner.is_none()
}

impl Stall {
    /// Guards and scanners may do anything. That also goes for those still ahead, or what is settled now would be in
    /// doubt again once they are reached.
    fn may_become(self, mut wanted: impl FnMut(Candidate, bool) -> bool) -> bool {
        self.has_hook
            || self.automaton.is_some_and(|Automaton { tables, state, verbatim, sees_rest, .. }| {
                let mut counts =
                    |it: Candidate| (it.guard.is_some() && sees_rest) || it.scanner.is_some() || wanted(it, verbatim);
                tables.reaches(state, &mut |ranking| tables.best(ranking, &mut counts).is_some())
            })
    }

    /// Whether a token is sure to start at `start`.
    pub(super) fn has_token_at(self, start: usize) -> bool {
        self.start == start && !self.may_become(|each, _| each.token.is_none())
    }

    /// Whether the text at `start`, which is not acceptable now, never will be.
    pub(crate) fn is_hopeless(self, start: usize, acceptable: &mut dyn FnMut(Token) -> bool) -> bool {
        self.start == start && !self.may_become(|each, verbatim| each.token.map_or(!verbatim, &mut *acceptable))
    }

    /// Whether the rest of the input stays skipped, and its line breaks count.
    pub(super) fn is_in_plain_skip(self) -> bool {
        let is_plain = |each: Candidate| is_plain_skip(each) && !each.joins_lines;
        self.automaton.is_some_and(|it| it.best().is_some_and(is_plain)) && !self.may_become(|each, _| !is_plain(each))
    }

    /// Whether only reading again tells what new input does.
    pub(crate) fn is_opaque(self) -> bool {
        self.automaton.is_none()
    }

    /// Runs the automaton over what is new in `input`, and on through skips, until it does something that is not in
    /// `seen`, which it returns, or its match ends. After either the stall is opaque.
    pub(crate) fn has_news(&mut self, input: &[u8], seen: &mut Vec<(State, bool)>) -> bool {
        while let Some(it) = self.automaton.as_mut().filter(|it| it.position < input.len()) {
            let (state, position) = it.tables.step(it.state, input, it.position);
            if state == DEAD && !it.verbatim && it.best().is_some_and(is_plain_skip) {
                it.state = it.tables.plain_start;
                continue;
            }
            let event = (state, matches!(input[it.position], b'\n' | b'\r'));
            (it.state, it.position) = (state, position);
            if !seen.contains(&event) {
                seen.push(event);
                self.automaton = None;
                return true;
            }
            self.automaton.take_if(|_| state == DEAD);
        }
        false
    }
}

impl Automaton {
    fn best(self) -> Option<Candidate> {
        self.tables.best(self.tables.ranking(self.state)?, &mut |_| true)
    }
}

impl TextLexer<'_> {
    pub(super) fn stall_at(&mut self, start: usize) -> &mut Stall {
        self.stall.get_or_insert(Stall { start, ..Stall::default() })
    }

    /// The automaton has come from `start` to the end of the input, and a longer match that is `eligible` would count.
    #[cold]
    pub(super) fn watch_match(
        &mut self,
        start: usize,
        (state, verbatim): (State, bool),
        mut eligible: &mut dyn FnMut(Candidate) -> bool,
    ) {
        let (tables, position) = (self.tables, self.input().len());
        let sees_rest = self.hooks.is_some_and(Hooks::sees_rest);
        // After a match that is in doubt, this one may not be there at all.
        let is_first = self.stall.is_none_or(|stall| stall.start == start);
        if is_first && tables.reaches(state, &mut |ranking| tables.best(ranking, &mut eligible).is_some()) {
            self.stall_at(start).automaton.get_or_insert(Automaton { tables, state, position, verbatim, sees_rest });
        }
    }

    /// Only that a match has been found counts, not how long it is.
    pub(super) fn forget_match(&mut self, before: Option<Stall>) {
        if !self.stall.is_some_and(|stall| stall.has_hook) {
            self.stall = before;
        }
    }

    #[cold]
    pub(super) fn watch_guard(&mut self, guard: usize, span: Span) {
        let (hook, left) = (Hook::Guard(guard), self.input().len() - span.end);
        if left < HOOK_LOOKAHEAD
            && let answer @ Some(_) = self.ask(hook, span, &self.input()[span.end..])
            && (left == 0 || self.may_change(hook, span, answer))
        {
            self.stall_at(span.start).has_hook = true;
        }
    }

    /// The scanner has found `end` for the token with this `opening`.
    #[cold]
    pub(super) fn watch_scanner(&mut self, scanner: usize, opening: Span, end: Option<usize>) {
        let (hook, input) = (Hook::Scanner(scanner), self.input());
        let needed = match end {
            Some(end) if input.len() - end >= HOOK_LOOKAHEAD => return,
            Some(end) if !self.may_change(hook, opening, Some(end - opening.end)) => return,
            Some(_) => None,
            // One that counts bytes gives its length away once there are enough of any kind.
            None => {
                let mut rest = input[opening.end..].to_vec();
                rest.resize(2 * rest.len() + MIN_FILLING, b' ');
                self.ask(hook, opening, &rest).map(|length| opening.end.saturating_add(length))
            }
        };
        let stall = self.stall_at(opening.start);
        (stall.has_hook, stall.needed) = (true, needed.filter(|&needed| needed > input.len()));
    }

    /// Whether some one character after the input would change the hook's answer.
    fn may_change(&self, hook: Hook, span: Span, answer: Option<usize>) -> bool {
        let mut rest = self.input()[span.end..].to_vec();
        let length = rest.len();
        let mut changes = |more: &[u8]| {
            rest.truncate(length);
            rest.extend_from_slice(more);
            self.ask(hook, span, &rest) != answer
        };
        match self.tables.is_text {
            true => (0..0x80).any(|byte| changes(&[byte])) || ["é", "→"].iter().any(|more| changes(more.as_bytes())),
            false => (0..=0xFF).any(|byte| changes(&[byte])),
        }
    }

    /// What the hook says of the match at `span`, if `rest` follows it.
    fn ask(&self, hook: Hook, span: Span, rest: &[u8]) -> Option<usize> {
        let text = if self.tables.is_text { str::from_utf8(rest).ok()? } else { "" };
        let own = if let Hook::Scanner(index) = hook { self.tables.scanners[index] } else { Scanner::Hook };
        match own {
            Scanner::Text(scan) => scan(self.text?.get(span.range())?, text),
            Scanner::Bytes(scan) => scan(&self.input()[span.range()], rest),
            Scanner::Hook => self.hooks?.ask(hook, span, Piece { bytes: rest, text }),
        }
    }
}
