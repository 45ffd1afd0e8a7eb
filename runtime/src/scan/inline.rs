//! The pieces that generated scanners are made of.

use crate::Span;
use crate::token::{Lexeme, Token};

const ONES: u64 = u64::from_ne_bytes([1; 8]);

/// The start of the next token, and what is known of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct At {
    pub start: usize,
    /// The first byte, if at most one token can begin with it; else [`At::key_of`] the token.
    pub key: u32,
}

impl At {
    pub const END: u32 = At::key_of(Token::END);
    pub const NO_TOKEN: u32 = u32::MAX;

    /// The key for a token that is known. Those below 256 are first bytes.
    #[inline(always)]
    pub const fn key_of(token: Token) -> u32 {
        0x100 + token.0
    }

    /// The token that starts here, or invalid text if it has no end.
    #[inline(always)]
    pub fn lexeme(self, token: Token, end: Option<usize>) -> Lexeme<usize> {
        let (token, end) = end.map_or((Token::INVALID, self.start), |end| (token, end));
        Lexeme { token, span: Span::new(self.start, end), next: end }
    }

    /// Whether the key is `first` plus the number of a bit of `bits`. It takes no branch.
    #[inline(always)]
    pub fn is_among(self, first: u32, bits: u64) -> bool {
        let bit = self.key.wrapping_sub(first);
        (bit < u64::BITS) & (bits.wrapping_shr(bit) & 1 == 1)
    }
}

/// The byte at `position`, or [`At::END`].
#[inline(always)]
pub fn byte_at(input: &[u8], position: usize) -> u32 {
    if position < input.len() { input[position] as u32 } else { At::END }
}

#[inline(always)]
fn chunk<const N: usize>(input: &[u8], position: usize) -> Option<&[u8; N]> {
    input.get(position..position.wrapping_add(N))?.try_into().ok()
}

/// Whether `input` has these bytes at `position`.
#[inline]
pub fn has_bytes<const N: usize>(input: &[u8], position: usize, bytes: &[u8; N]) -> bool {
    chunk(input, position) == Some(bytes)
}

/// The eight bytes from `position`, the first lowest; past the end, `padding`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn word_at(input: &[u8], position: usize, padding: u8) -> u64 {
    match chunk(input, position) {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => last_word(input, position, padding),
    }
}

#[cold]
#[inline(never)]
fn last_word(input: &[u8], position: usize, padding: u8) -> u64 {
    let rest = input.get(position..).unwrap_or_default();
    rest.iter().rev().fold(ONES * u64::from(padding), |word, &byte| word << 8 | u64::from(byte))
}

/// Skips eight bytes at a time. The lowest bit of `stops(word)` must lie in the first byte that ends the run, and `stop`
/// must be such a byte.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_run(input: &[u8], mut position: usize, stop: u8, stops: impl Fn(u64) -> u64) -> usize {
    let length = |found: u64| found.trailing_zeros() as usize / 8;
    // Most runs end in their first word. Inside the loop, that would take a step more.
    if let Some(&first) = chunk(input, position) {
        match stops(u64::from_le_bytes(first)) {
            0 => position += 8,
            found => return position + length(found),
        }
        while let Some(&next) = chunk(input, position) {
            match stops(u64::from_le_bytes(next)) {
                0 => position += 8,
                found => return position + length(found),
            }
        }
    }
    position + length(stops(last_word(input, position, stop)))
}

/// The end of the run of spaces at `position`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_spaces(input: &[u8], position: usize) -> usize {
    skip_run(input, position, 0, |word| word ^ (ONES * b' ' as u64))
}

/// Skips the bytes for which `table` is not zero.
#[inline]
pub fn skip_while(input: &[u8], mut position: usize, table: &[u8; 257]) -> usize {
    while position < input.len() && table[input[position] as usize] != 0 {
        position += 1;
    }
    position
}

/// A hash table of the keywords, which tells them from names once a name's end is known.
#[derive(Debug)]
pub struct Keywords {
    /// A power of two of slots, little-endian: the first eight bytes, the token (4), the length (2), and where the
    /// other bytes are in `tails` (2). An empty slot has length 0.
    pub slots: &'static [u8],
    pub tails: &'static [u8],
    pub multiplier: u64,
    /// Whether some keyword is not in the slot that it hashes to, but in a later one.
    pub probes: bool,
    /// The keywords are then in lower case.
    pub ignore_case: bool,
}

impl Keywords {
    /// The keyword that is spelt `input[start..end]`, which is not empty; else `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, input: &[u8], start: usize, end: usize, name: u32) -> u32 {
        let length = end - start;
        let mut head = word_at(input, start, 0) & u64::MAX >> (64 - 8 * length.min(8));
        if self.ignore_case {
            let low = head & (ONES * 0x7F);
            let capitals = (low + ONES * (0x80 - b'A' as u64)) & !(low + ONES * (0x7F - b'Z' as u64)) & !head;
            head |= (capitals & (ONES * 0x80)) >> 2;
        }
        let slots = self.slots.as_chunks::<8>().0.as_chunks::<2>().0;
        let mut index = (head.wrapping_mul(self.multiplier) >> (64 - slots.len().trailing_zeros())) as usize;
        loop {
            let (slot_head, rest) = (u64::from_le_bytes(slots[index][0]), u64::from_le_bytes(slots[index][1]));
            let slot_length = usize::from((rest >> 32) as u16);
            if slot_head == head
                && slot_length == length
                && (length <= 8 || self.has_tail(&input[start + 8..end], rest))
            {
                return rest as u32;
            }
            if !self.probes || slot_length == 0 {
                return name;
            }
            index = (index + 1) % slots.len();
        }
    }

    fn has_tail(&self, tail: &[u8], slot: u64) -> bool {
        let expected = &self.tails[(slot >> 48) as usize..][..tail.len()];
        if self.ignore_case { tail.eq_ignore_ascii_case(expected) } else { tail == expected }
    }
}
