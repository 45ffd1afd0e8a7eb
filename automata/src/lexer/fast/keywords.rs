//! Keywords: literals that a pattern for names also matches. They are looked up once the name's end is known.

use crate::lexer::{EntryId, Lexer};

/// Lengths and offsets in the table have 16 bits.
const MAX_TOTAL_LENGTH: usize = u16::MAX as usize;
const MULTIPLIERS_TRIED: usize = 200;
/// Beyond this many keywords, no multiplier is likely to keep them all apart.
const MAX_PERFECT: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Keyword {
    pub word: EntryId,
    pub name: EntryId,
}

/// The fields of the runtime's `Keywords`, which describes them.
pub struct KeywordTable {
    pub slots: Vec<u8>,
    pub tails: Vec<u8>,
    pub multiplier: u64,
    pub probes: bool,
    pub ignore_case: bool,
}

/// For each ranking, the keyword that heads it.
pub(super) fn find(lexer: &Lexer, rankings: &[Vec<EntryId>]) -> Vec<Option<Keyword>> {
    let mut total_length = 0;
    let keyword = |ranking: &Vec<EntryId>| {
        let &[word, name, ..] = ranking.as_slice() else { return None };
        let (literal, pattern) = (&lexer.entries[word], &lexer.entries[name]);
        let text = literal.literal.as_ref().filter(|text| text.is_ascii())?;
        let are_plain = [literal, pattern].iter().all(|entry| entry.token.is_some() && entry.scanner.is_none());
        total_length += text.len();
        let fits =
            are_plain && pattern.literal.is_none() && !pattern.is_conditional() && total_length <= MAX_TOTAL_LENGTH;
        fits.then_some(Keyword { word, name })
    };
    rankings.iter().map(keyword).collect::<Vec<_>>()
}

impl KeywordTable {
    /// A hash table of `words`; `None` if there are none.
    pub(super) fn new(lexer: &Lexer, words: &[EntryId], ignore_case: bool) -> Option<Self> {
        let (mut tails, mut filled) = (Vec::new(), Vec::new());
        for entry in words.iter().map(|&word| &lexer.entries[word]) {
            let mut text = entry.literal.clone()?;
            if ignore_case {
                text.make_ascii_lowercase();
            }
            let head = text.iter().take(8).rev().fold(0, |head, &byte| head << 8 | u64::from(byte));
            filled.push((head, u64::from(entry.token?.0) | (text.len() as u64) << 32 | (tails.len() as u64) << 48));
            tails.extend(text.iter().skip(8));
        }
        if filled.is_empty() {
            return None;
        }

        let size = (4 * filled.len()).next_power_of_two();
        let place = |multiplier: u64| {
            let (mut slots, mut displaced) = (vec![(0, 0); size], 0);
            for &(head, rest) in &filled {
                let mut index = (head.wrapping_mul(multiplier) >> (64 - size.trailing_zeros())) as usize;
                while slots[index].1 != 0 {
                    (index, displaced) = ((index + 1) % size, displaced + 1);
                }
                slots[index] = (head, rest);
            }
            (displaced, multiplier, slots)
        };
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let mut best = place(GOLDEN_RATIO);
        let mut multiplier = GOLDEN_RATIO;
        for _ in 0..if filled.len() <= MAX_PERFECT { MULTIPLIERS_TRIED } else { 4 } {
            if best.0 > 0 {
                multiplier = multiplier.wrapping_mul(GOLDEN_RATIO).rotate_left(29) | 1;
                best = std::cmp::min_by_key(best, place(multiplier), |placed| placed.0);
            }
        }
        let (displaced, multiplier, slots) = best;
        let slots =
            slots.into_iter().flat_map(|(head, rest)| [head, rest]).flat_map(u64::to_le_bytes).collect::<Vec<_>>();
        Some(KeywordTable { slots, tails, multiplier, probes: displaced > 0, ignore_case })
    }
}
