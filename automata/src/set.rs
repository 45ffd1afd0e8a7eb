//! Sets of IDs, as bits. The loops are plain ones, which stay quick when unoptimised.

use crate::ids::{Id, RuleId, TokenId};
use std::fmt;
use std::marker::PhantomData;

pub type TokenSet = IdSet<TokenId>;
pub type RuleSet = IdSet<RuleId>;

/// The last word is never zero, so equal sets compare and hash equal.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IdSet<I> {
    words: Vec<u64>,
    id: PhantomData<fn(I)>,
}

impl<I: Id> IdSet<I> {
    pub const fn new() -> Self {
        IdSet { words: Vec::new(), id: PhantomData }
    }

    pub fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        let (words, index) = (self.words.as_slice(), id.index());
        index / 64 < words.len() && words[index / 64] >> (index % 64) & 1 == 1
    }

    /// Returns whether `id` is new.
    pub fn insert(&mut self, id: I) -> bool {
        let index = id.index();
        if self.words.len() <= index / 64 {
            self.words.resize(index / 64 + 1, 0);
        }
        let word = &mut self.words.as_mut_slice()[index / 64];
        let before = *word;
        *word |= 1 << (index % 64);
        *word != before
    }

    pub fn remove(&mut self, id: I) {
        if let Some(word) = self.words.get_mut(id.index() / 64) {
            *word &= !(1 << (id.index() % 64));
            self.trim();
        }
    }

    /// Returns whether the set grew.
    pub fn union_with(&mut self, other: &Self) -> bool {
        if self.words.len() < other.words.len() {
            self.words.resize(other.words.len(), 0);
        }
        let (ours, theirs) = (self.words.as_mut_slice(), other.words.as_slice());
        let (mut new_bits, mut i) = (0, 0);
        while i < theirs.len() {
            new_bits |= theirs[i] & !ours[i];
            ours[i] |= theirs[i];
            i += 1;
        }
        new_bits != 0
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.words.as_slice(), other.words.as_slice());
        let mut i = 0;
        while i < ours.len() && i < theirs.len() {
            if ours[i] & theirs[i] != 0 {
                return true;
            }
            i += 1;
        }
        false
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.combined(other, |ours, theirs| ours & theirs)
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.combined(other, |ours, theirs| ours & !theirs)
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.difference(other).is_empty()
    }

    /// The members, in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = I> + '_ {
        let words = self.words.as_slice();
        let (mut next_word, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                if next_word == words.len() {
                    return None;
                }
                bits = words[next_word];
                next_word += 1;
            }
            let index = (next_word - 1) * 64 + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(I::new(index))
        })
    }

    fn combined(&self, other: &Self, combine: fn(u64, u64) -> u64) -> Self {
        let mut result = self.clone();
        for (i, word) in result.words.iter_mut().enumerate() {
            *word = combine(*word, other.words.get(i).copied().unwrap_or(0));
        }
        result.trim();
        result
    }

    fn trim(&mut self) {
        while self.words.last() == Some(&0) {
            self.words.pop();
        }
    }
}

impl<I: Id> Default for IdSet<I> {
    fn default() -> Self {
        Self::new()
    }
}

impl<I: Id> Extend<I> for IdSet<I> {
    fn extend<It: IntoIterator<Item = I>>(&mut self, ids: It) {
        for id in ids {
            self.insert(id);
        }
    }
}

impl<I: Id> FromIterator<I> for IdSet<I> {
    fn from_iter<It: IntoIterator<Item = I>>(ids: It) -> Self {
        let mut set = Self::new();
        set.extend(ids);
        set
    }
}

impl<I: Id + fmt::Debug> fmt::Debug for IdSet<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
