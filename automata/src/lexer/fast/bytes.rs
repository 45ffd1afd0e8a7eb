//! Sets of bytes.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteSet {
    ascii: u128,
    high: u128,
}

impl ByteSet {
    pub const EMPTY: ByteSet = ByteSet { ascii: 0, high: 0 };
    /// The bytes beyond ASCII.
    pub const HIGH: ByteSet = ByteSet { ascii: 0, high: u128::MAX };

    /// The bytes from `first` to `last`, both included.
    pub fn range(first: u8, last: u8) -> Self {
        let low_bits = |count: u32| u128::MAX.unbounded_shr(128 - count.min(128));
        let below = |end: u32| ByteSet { ascii: low_bits(end), high: low_bits(end.saturating_sub(128)) };
        below(u32::from(last) + 1) & !below(first.into())
    }

    #[inline(always)]
    pub fn contains(self, byte: u8) -> bool {
        (if byte < 0x80 { self.ascii } else { self.high }) >> (byte & 0x7F) & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self == Self::EMPTY
    }

    pub fn len(self) -> usize {
        (self.ascii.count_ones() + self.high.count_ones()) as usize
    }

    pub fn intersects(self, other: Self) -> bool {
        !(self & other).is_empty()
    }

    /// The least member.
    pub fn first(self) -> Option<u8> {
        let index = if self.ascii == 0 { 128 + self.high.trailing_zeros() } else { self.ascii.trailing_zeros() };
        u8::try_from(index).ok()
    }

    /// The members, as inclusive ranges in order.
    pub fn ranges(mut self) -> Vec<(u8, u8)> {
        let mut ranges = Vec::new();
        while let Some(first) = self.first() {
            let last = (!self & Self::range(first, 0xFF)).first().map_or(0xFF, |gap| gap - 1);
            ranges.push((first, last));
            self = self & !Self::range(first, last);
        }
        ranges
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        ByteSet { ascii: self.ascii | other.ascii, high: self.high | other.high }
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        ByteSet { ascii: self.ascii & other.ascii, high: self.high & other.high }
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        ByteSet { ascii: !self.ascii, high: !self.high }
    }
}

impl FromIterator<ByteSet> for ByteSet {
    fn from_iter<I: IntoIterator<Item = ByteSet>>(sets: I) -> Self {
        sets.into_iter().fold(Self::EMPTY, BitOr::bitor)
    }
}
