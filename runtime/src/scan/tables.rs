//! The lexer's automaton, read in place from the bytes that `sentential-automata` packs.

use crate::token::{NamedSkip, Token};
use alloc::vec::Vec;

/// The function after `then`.
#[derive(Clone, Copy, Debug)]
pub enum Scanner {
    Text(fn(&str, &str) -> Option<usize>),
    Bytes(fn(&[u8], &[u8]) -> Option<usize>),
    /// It sees the state, so [`Hooks`](super::Hooks) has it.
    Hook,
}

pub(super) type State = usize;
pub(super) const DEAD: State = 0;
pub(super) const START: State = 1;

const NONE: u32 = u32::MAX;

type Words = &'static [[u8; 4]];

/// A DFA over classes of characters. Packed, it is little-endian: a header of nine words (flags, `width`, `depth`,
/// `plain_start`, and the lengths of `stretch_starts`, `verbatim`, `candidates`, `starters` and `rankings`), then each
/// slice in the order below.
#[derive(Debug)]
pub struct LexerTables {
    pub(super) is_text: bool,
    pub(super) skips_byte_order_mark: bool,
    /// The number of classes.
    width: usize,
    /// How many characters the furthest state is from the start.
    pub(super) depth: usize,
    /// The start for where no verbatim token can come.
    pub(super) plain_start: State,
    /// The code points beyond ASCII, as stretches of one class.
    stretch_starts: Words,
    stretch_classes: Words,
    verbatim: Words,
    /// Token, scanner, guard and flags (conditional, verbatim, last of its ranking, joins lines; above, a named skip).
    candidates: &'static [[[u8; 4]; 4]],
    /// For each byte, the first of the candidates that can start with it. Empty unless some are conditional.
    starters: Words,
    /// The first candidate of each state.
    rankings: Words,
    byte_classes: &'static [[u8; 2]; 256],
    targets: &'static [[u8; 2]],
    pub(super) scanners: &'static [Scanner],
}

/// The candidates that match one text, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Ranking(u32);

/// A token or a skip that matches.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    /// `None` for a skip.
    pub token: Option<Token>,
    pub scanner: Option<usize>,
    pub guard: Option<usize>,
    pub is_conditional: bool,
    pub is_verbatim: bool,
    pub joins_lines: bool,
    pub name: Option<NamedSkip>,
}

impl Candidate {
    /// `verbatim` is whether a verbatim token is acceptable here.
    #[inline(always)]
    pub fn applies(self, verbatim: bool, acceptable: &mut (impl FnMut(Token) -> bool + ?Sized)) -> bool {
        match self.token {
            Some(token) if verbatim => acceptable(token),
            Some(token) => !self.is_conditional || (!self.is_verbatim && acceptable(token)),
            None => !verbatim,
        }
    }
}

const fn word(words: Words, index: usize) -> usize {
    u32::from_le_bytes(words[index]) as usize
}

impl LexerTables {
    /// # Panics
    /// If `packed` does not come from the same version of `sentential-automata`.
    pub const fn new(packed: &'static [u8], scanners: &'static [Scanner]) -> Self {
        let words = packed.as_chunks::<4>().0;
        let (header, rest) = words.split_at(9);
        let (stretch_starts, rest) = rest.split_at(word(header, 4));
        let (stretch_classes, rest) = rest.split_at(word(header, 4));
        let (verbatim, rest) = rest.split_at(word(header, 5));
        let (candidates, rest) = rest.split_at(word(header, 6));
        let (starters, rest) = rest.split_at(word(header, 7));
        let (rankings, rest) = rest.split_at(word(header, 8));
        let halves = packed.split_at(4 * (words.len() - rest.len())).1.as_chunks::<2>().0;
        let (byte_classes, targets) = halves.split_first_chunk().expect("the tables give each byte a class");
        LexerTables {
            is_text: word(header, 0) & 1 == 0,
            skips_byte_order_mark: word(header, 0) & 2 != 0,
            width: word(header, 1),
            depth: word(header, 2),
            plain_start: word(header, 3),
            stretch_starts,
            stretch_classes,
            verbatim,
            candidates: candidates.as_chunks().0,
            starters,
            rankings,
            byte_classes,
            targets,
            scanners,
        }
    }

    /// Reads the character at `position`, which must be in the input. Returns the next state and position.
    #[inline(always)]
    pub(super) fn step(&self, state: State, input: &[u8], position: usize) -> (State, usize) {
        let byte = input[position];
        let (class, next) = if byte < 0x80 || !self.is_text {
            (half(self.byte_classes[byte as usize]), position + 1)
        } else {
            self.wide_class(input, position)
        };
        (half(self.targets[state * self.width + class]), next)
    }

    /// The end of the run of one-byte characters from `position` that keep the automaton in `state`.
    #[inline(always)]
    pub(super) fn stay(&self, state: State, input: &[u8], mut position: usize) -> usize {
        let (row, highest) = (state * self.width, if self.is_text { 0x7F } else { 0xFF });
        while position < input.len()
            && input[position] <= highest
            && half(self.targets[row + half(self.byte_classes[input[position] as usize])]) == state
        {
            position += 1;
        }
        position
    }

    fn wide_class(&self, input: &[u8], position: usize) -> (usize, usize) {
        let lead = input[position];
        let end = input.len().min(position + (lead.leading_ones() as usize).min(4));
        let first_bits = u32::from(lead) & (0x7F >> (end - position));
        let c = input[position + 1..end].iter().fold(first_bits, |c, &byte| c << 6 | u32::from(byte & 0x3F));
        let stretch = self.stretch_starts.partition_point(|&start| u32::from_le_bytes(start) <= c);
        (word(self.stretch_classes, stretch.saturating_sub(1)), end)
    }

    #[inline(always)]
    pub(super) fn ranking(&self, state: State) -> Option<Ranking> {
        let first = u32::from_le_bytes(self.rankings[state]);
        if first == NONE { None } else { Some(Ranking(first)) }
    }

    /// Whether an `eligible` candidate can start with `byte`. Only a grammar with conditional tokens may ask.
    #[inline]
    pub(super) fn can_start(&self, byte: u8, mut eligible: impl FnMut(Candidate) -> bool) -> bool {
        let first = u32::from_le_bytes(self.starters[byte as usize]);
        first != NONE && self.best(Ranking(first), &mut eligible).is_some()
    }

    /// Whether one or more characters lead from `state` to a skip or an acceptable token.
    pub(super) fn leads_to(&self, state: State, verbatim: bool, acceptable: &mut dyn FnMut(Token) -> bool) -> bool {
        self.reaches(state, &mut |ranking| {
            let best = self.best(ranking, &mut |it| it.applies(verbatim, acceptable));
            best.is_some_and(|best| best.token.is_none_or(&mut *acceptable))
        })
    }

    /// Whether one or more characters lead from `state` to a match that is `wanted`.
    pub(super) fn reaches(&self, state: State, wanted: &mut dyn FnMut(Ranking) -> bool) -> bool {
        let (mut pending, mut seen) = (Vec::new(), Vec::new());
        let mut current = Some(state);
        while let Some(state) = current.take().or_else(|| pending.pop()) {
            for next in self.targets[state * self.width..][..self.width].iter().map(|&target| half(target)) {
                if next != DEAD && seen.get(next) != Some(&true) {
                    seen.resize(self.rankings.len(), false);
                    seen[next] = true;
                    if self.ranking(next).is_some_and(&mut *wanted) {
                        return true;
                    }
                    pending.push(next);
                }
            }
        }
        false
    }

    /// The best candidate that is `eligible`.
    #[inline]
    pub(super) fn best(&self, ranking: Ranking, eligible: &mut impl FnMut(Candidate) -> bool) -> Option<Candidate> {
        let mut index = ranking.0 as usize;
        loop {
            let [token, scanner, guard, [flags, _, low, high]] = self.candidates[index];
            let (token, scanner) = (u32::from_le_bytes(token), u32::from_le_bytes(scanner));
            let candidate = Candidate {
                token: if token == NONE { None } else { Some(Token(token)) },
                scanner: if scanner == NONE { None } else { Some(scanner as usize) },
                guard: Some(u32::from_le_bytes(guard)).filter(|&guard| guard != NONE).map(|guard| guard as usize),
                is_conditional: flags & 1 != 0,
                is_verbatim: flags & 2 != 0,
                joins_lines: flags & 8 != 0,
                name: u16::from_le_bytes([low, high]).checked_sub(1).map(NamedSkip),
            };
            if eligible(candidate) {
                return Some(candidate);
            }
            if flags & 4 != 0 {
                return None;
            }
            index += 1;
        }
    }

    #[inline]
    pub(super) fn expects_verbatim(&self, acceptable: &mut dyn FnMut(Token) -> bool) -> bool {
        !self.verbatim.is_empty()
            && acceptable(Token::ANY_VERBATIM)
            && self.verbatim.iter().any(|&token| acceptable(Token(u32::from_le_bytes(token))))
    }
}

#[inline(always)]
fn half(bytes: [u8; 2]) -> usize {
    bytes[0] as usize | (bytes[1] as usize) << 8
}
