//! The lexer that interprets the tables.

use super::Hooks;
use super::inline::At;
use super::longest::Matcher;
use super::open::Stall;
use super::tables::{Candidate, LexerTables, START, Scanner, State};
use crate::Span;
use crate::drive::Spans;
use crate::tables::Production;
use crate::token::{Cursor, Lexeme, Lexer, NamedSkip, Token};
use alloc::vec::Vec;

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Some input, for either kind of [`Source`]. `text` is empty under `#[bytes]`.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) text: &'a str,
}

/// What a lexer reads: `str`, or `[u8]` under `#[bytes]`.
pub trait Source {
    fn of(piece: Piece<'_>) -> &Self;
    fn bytes(&self) -> &[u8];
    fn text(&self) -> Option<&str>;
}

impl Source for str {
    #[inline(always)]
    fn of(piece: Piece<'_>) -> &str {
        piece.text
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Source for [u8] {
    #[inline(always)]
    fn of(piece: Piece<'_>) -> &[u8] {
        piece.bytes
    }

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        None
    }
}

#[derive(Debug)]
pub struct TextLexer<'input> {
    pub(super) tables: &'static LexerTables,
    input: &'input [u8],
    pub(super) text: Option<&'input str>,
    matcher: Matcher,
    /// Without them, every guard is false.
    pub(super) hooks: Option<&'input dyn Hooks>,
    /// Whether it has asked them since [`Lexer::has_asked_hooks`].
    pub(super) has_asked: bool,
    /// The last opening for which a scanner found no end. It may have read all the rest to find that out.
    unterminated: Option<Span>,
    /// The first offset from which the rest of the input is the start of a skip, or of a token that was acceptable there.
    pub(super) unfinished: Option<usize>,
    /// Whether the input may go on. Only then does the table form set `stall`.
    pub(crate) is_open: bool,
    pub(crate) stall: Option<Stall>,
    /// The end of the token that a generated `__peek` last had to scan.
    pub end: usize,
}

impl<'input> TextLexer<'input> {
    #[inline]
    pub fn new<I: Source + ?Sized>(tables: &'static LexerTables, input: &'input I) -> Self {
        let (text, input) = (input.text(), input.bytes());
        TextLexer {
            tables,
            input,
            text,
            matcher: Matcher::default(),
            hooks: None,
            has_asked: false,
            unterminated: None,
            unfinished: None,
            is_open: false,
            stall: None,
            end: 0,
        }
    }

    #[inline]
    pub fn with_hooks(self, hooks: &'input dyn Hooks) -> Self {
        TextLexer { hooks: Some(hooks), ..self }
    }

    /// Whether the guard with this number holds for the match `start..end`.
    #[inline]
    pub fn guard(&mut self, guard: usize, start: usize, end: usize) -> bool {
        self.has_asked = true;
        self.hooks.is_some_and(|hooks| hooks.guard(guard, Span::new(start, end)))
    }

    /// The longest match that is `eligible`, and whose guard holds.
    #[inline]
    fn longest(
        &mut self,
        from: (State, usize),
        mut eligible: impl FnMut(Candidate) -> bool,
    ) -> Option<(Candidate, usize)> {
        match self.matcher.longest(self.tables, self.input, from, &mut eligible)? {
            (Candidate { guard: Some(_), .. }, end) => self.longest_guarded(from, end, &mut eligible),
            found => Some(found),
        }
    }

    /// Asks the guards, from the match that ends at `end` down to the shortest.
    #[inline(never)]
    fn longest_guarded(
        &mut self,
        (mut state, start): (State, usize),
        end: usize,
        eligible: &mut dyn FnMut(Candidate) -> bool,
    ) -> Option<(Candidate, usize)> {
        let (tables, mut position, mut matches) = (self.tables, start, Vec::new());
        while position < end {
            (state, position) = tables.step(state, self.input, position);
            matches.extend(tables.ranking(state).map(|ranking| (ranking, position)));
        }
        matches.into_iter().rev().find_map(|(ranking, end)| {
            let mut holds = |each: Candidate| {
                eligible(each)
                    && each.guard.is_none_or(|guard| {
                        if self.is_open {
                            self.watch_guard(guard, Span::new(start, end));
                        }
                        self.guard(guard, start, end)
                    })
            };
            Some((tables.best(ranking, &mut holds)?, end))
        })
    }

    #[inline(always)]
    pub(crate) fn input(&self) -> &'input [u8] {
        self.input
    }

    /// Where the first token may start: after a byte-order mark, if the grammar skips one.
    #[inline]
    pub fn first_position(&self) -> usize {
        if self.tables.skips_byte_order_mark && self.input.starts_with(BYTE_ORDER_MARK) {
            BYTE_ORDER_MARK.len()
        } else {
            0
        }
    }

    /// Whether a match has already failed far beyond `position`. Generated code then leaves the text to the tables,
    /// which remember how it failed.
    #[inline(always)]
    pub fn has_overrun(&self, position: usize) -> bool {
        position < self.matcher.horizon
    }

    /// [`Lexer::lex`] by offsets. `acceptable` must know [`Token::ANY_VERBATIM`].
    #[inline]
    pub(super) fn lex_from(&mut self, position: usize, acceptable: &mut dyn FnMut(Token) -> bool) -> Lexeme<usize> {
        self.lex_knowing(position, self.tables.expects_verbatim(acceptable), acceptable)
    }

    /// The same, for generated code that has met something rare.
    #[cold]
    #[inline(never)]
    pub fn lex_slowly(&mut self, position: usize, acceptable: &mut dyn FnMut(Token) -> bool) -> Lexeme<usize> {
        self.lex_from(position, acceptable)
    }

    /// Whether something other than `token` applies at `start`, and can begin with the byte there.
    #[inline]
    pub fn has_rival(
        &self,
        token: Token,
        start: usize,
        verbatim: bool,
        mut acceptable: impl FnMut(Token) -> bool,
    ) -> bool {
        let is_rival =
            |candidate: Candidate| candidate.token != Some(token) && candidate.applies(verbatim, &mut acceptable);
        self.tables.can_start(self.input[start], is_rival)
    }

    /// The end of the token at `start`, where only one token can begin.
    #[cold]
    #[inline(never)]
    pub fn take_slowly(&mut self, start: usize) -> Option<usize> {
        self.match_once(start).map(|(_, end)| end)
    }

    /// Scans one token or skip at `start`, and keeps its end. `None` is a skip.
    #[inline(never)]
    pub fn peek_slowly(&mut self, start: usize) -> Option<At> {
        let Some((token, end)) = self.match_once(start) else { return Some(At { start, key: At::NO_TOKEN }) };
        self.end = end;
        token.map(|token| At { start, key: At::key_of(token) })
    }

    fn match_once(&mut self, start: usize) -> Option<(Option<Token>, usize)> {
        let found = self.matcher.longest(self.tables, self.input, (START, start), |_| true);
        if self.is_open && self.matcher.reach == self.input.len() {
            self.stall_at(start);
        }
        let (candidate, end) = found?;
        if self.matcher.reach == self.input.len() {
            self.unfinished.get_or_insert(start);
        }
        Some((candidate.token, candidate.scanner.map_or(Some(end), |scanner| self.run_scanner(scanner, start, end))?))
    }

    /// The end of the skip at `start`, and which it is.
    pub(super) fn skip_once(&mut self, start: usize) -> Option<(usize, Candidate)> {
        let (skip, end) = self.longest((START, start), |each| each.token.is_none())?;
        Some((skip.scanner.map_or(Some(end), |scanner| self.run_scanner(scanner, start, end))?, skip))
    }

    /// The end of the token that opens with `start..end`. A length that leaves the input or splits a character counts as
    /// no end.
    pub fn run_scanner(&mut self, scanner: usize, start: usize, end: usize) -> Option<usize> {
        if self.unterminated == Some(Span::new(start, end)) {
            return None;
        }
        let length = match self.tables.scanners.get(scanner)? {
            Scanner::Text(scan) => {
                let (opening, rest) = (self.text?.get(start..end)?, self.text?.get(end..)?);
                scan(opening, rest).filter(|&length| rest.is_char_boundary(length))
            }
            // Its answer changes with the state, so it is not remembered.
            Scanner::Hook => {
                self.has_asked = true;
                let end = end.checked_add(self.hooks?.scan(scanner, Span::new(start, end))?)?;
                return (end <= self.input.len() && self.text.is_none_or(|text| text.is_char_boundary(end)))
                    .then_some(end);
            }
            Scanner::Bytes(scan) => {
                scan(&self.input[start..end], &self.input[end..]).filter(|&length| length <= self.input.len() - end)
            }
        };
        if length.is_none() {
            self.unterminated = Some(Span::new(start, end));
        }
        Some(end + length?)
    }

    fn search(
        &mut self,
        start: usize,
        verbatim: bool,
        acceptable: &mut dyn FnMut(Token) -> bool,
    ) -> Option<(Candidate, usize)> {
        let is_verbatim = |candidate: Candidate| candidate.is_verbatim && candidate.applies(true, acceptable);
        let may_be_verbatim = verbatim && self.tables.can_start(self.input[start], is_verbatim);
        let from = (if may_be_verbatim { START } else { self.tables.plain_start }, start);
        let found = self.longest(from, |candidate| candidate.applies(verbatim, acceptable));
        if self.matcher.reach == self.input.len()
            && self.unfinished.is_none_or(|first| start < first)
            && self.tables.leads_to(self.matcher.last_state, verbatim, acceptable)
        {
            self.unfinished = Some(start);
        }
        if self.is_open && self.matcher.reach == self.input.len() {
            let mut counts = |candidate: Candidate| found.is_none() || candidate.applies(verbatim, acceptable);
            self.watch_match(start, (self.matcher.last_state, verbatim), &mut counts);
        }
        // Failing that, a token that is out of place, so that the error can name it.
        found.or_else(|| {
            let mut is_nameable = |candidate: Candidate| candidate.token.is_some() && candidate.guard.is_none();
            let passed = self.matcher.passed.iter();
            let named = passed.filter_map(|&(ranking, end)| Some((self.tables.best(ranking, &mut is_nameable)?, end)));
            named.max_by_key(|&(_, end)| end)
        })
    }

    /// The end of the bad text at `start`, where a search has just failed: the next place where one succeeds.
    #[cold]
    fn end_of_invalid(&mut self, start: usize, verbatim: bool, acceptable: &mut dyn FnMut(Token) -> bool) -> usize {
        let (mut end, own, mut later) = (self.end_of_failure(start), self.stall.take(), None);
        while end < self.input.len() && self.search(end, verbatim, acceptable).is_none() {
            (end, later) = (self.end_of_failure(end), self.stall);
        }
        // The later searches decide only how long the bad text is.
        self.forget_match(later);
        if core::mem::replace(&mut self.stall, own).is_some() || (self.is_open && end == self.input.len()) {
            self.stall_at(start);
        }
        end
    }

    /// What the failed search from `start` was meant to cover: as much of the line as looked like a token, and all of a
    /// string with a flaw in it.
    fn end_of_failure(&self, start: usize) -> usize {
        let (input, first) = (self.input, self.input[start]);
        // Text that only ran into tokens that do not apply here was no attempt at one.
        let reach = if self.matcher.passed.is_empty() { self.matcher.reach } else { start };
        let is_string = reach > start && matches!(first, b'"' | b'\'' | b'`');
        let (mut end, limit) = (start + 1, if is_string { input.len() } else { reach });
        let mut escaped = false;
        while end < limit && !matches!(input[end], b'\n' | b'\r') {
            end += 1;
            if is_string && !escaped && end > reach && input[end - 1] == first {
                break;
            }
            escaped = !escaped && input[end - 1] == b'\\';
        }
        while self.tables.is_text && input.get(end).is_some_and(|byte| byte & 0xC0 == 0x80) {
            end += 1;
        }
        end
    }

    /// [`Lexer::lex`], where it is known whether a `verbatim` token is acceptable.
    pub fn lex_knowing(
        &mut self,
        position: usize,
        verbatim: bool,
        acceptable: &mut dyn FnMut(Token) -> bool,
    ) -> Lexeme<usize> {
        let length = self.input.len();
        let lexeme = |token, start, end| Lexeme { token, span: Span { start, end }, next: end };
        let mut start = if position == 0 { self.first_position() } else { position };
        while start < length {
            let Some((candidate, mut end)) = self.search(start, verbatim, acceptable) else {
                return lexeme(Token::INVALID, start, self.end_of_invalid(start, verbatim, acceptable));
            };
            if let Some(scanner) = candidate.scanner {
                let scanned = self.run_scanner(scanner, start, end);
                if self.is_open {
                    self.watch_scanner(scanner, Span::new(start, end), scanned);
                }
                match scanned {
                    Some(scanned) => end = scanned,
                    // The rest is inside it. To go on there would also run the scanner to the end again and again.
                    None => {
                        if candidate.token.is_none_or(acceptable) {
                            self.unfinished = Some(self.unfinished.map_or(start, |first| first.min(start)));
                        }
                        return Lexeme { next: length, ..lexeme(Token::UNTERMINATED, start, end) };
                    }
                }
            }
            match candidate.token {
                Some(token) => return lexeme(token, start, end),
                None => start = end,
            }
        }
        if self.is_open {
            let first = if verbatim { START } else { self.tables.plain_start };
            self.watch_match(length, (first, verbatim), &mut |_| true);
        }
        lexeme(Token::END, length, length)
    }
}

impl Lexer for TextLexer<'_> {
    fn named_skips(&mut self, gap: Span, found: &mut Vec<(Span, NamedSkip)>) {
        let mut start = if gap.start == 0 { self.first_position() } else { gap.start };
        while start < gap.end
            && let Some((end, skip)) = self.skip_once(start)
        {
            found.extend(skip.name.map(|name| (Span::new(start, end.min(gap.end)), name)));
            start = end;
        }
    }

    fn expects_verbatim(&self, acceptable: &mut dyn FnMut(Token) -> bool) -> bool {
        self.tables.expects_verbatim(&mut |token| token == Token::ANY_VERBATIM || acceptable(token))
    }

    fn lex(&mut self, cursor: Cursor, acceptable: &mut dyn FnMut(Token) -> bool) -> Lexeme {
        // An earlier reading of this text may have accepted other tokens.
        self.unfinished = self.unfinished.filter(|&start| start < cursor.offset);
        let verbatim = self.expects_verbatim(acceptable);
        let Lexeme { token, span, next } = self.lex_knowing(cursor.offset, verbatim, acceptable);
        Lexeme { token, span, next: Cursor::at(next) }
    }

    #[inline]
    fn has_asked_hooks(&mut self) -> bool {
        core::mem::take(&mut self.has_asked)
    }

    fn might_be(&mut self, start: usize, wanted: &mut dyn FnMut(Token) -> bool) -> Option<Token> {
        self.matcher
            .longest(self.tables, self.input, (START, start), |each| each.token.is_some_and(&mut *wanted))?
            .0
            .token
    }

    fn run_effect(&mut self, production: Production, spans: &Spans) {
        self.hooks.iter().for_each(|hooks| hooks.effect(production, spans));
    }

    fn forget_text(&mut self) -> Option<usize> {
        (self.matcher, self.unterminated, self.has_asked) = Default::default();
        self.unfinished.take()
    }

    fn could_change(&mut self, found: Lexeme) -> bool {
        self.unfinished.is_some_and(|start| start <= found.span.start)
    }
}
