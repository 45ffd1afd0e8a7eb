//! How a node is stored.

use super::NodeKind;
use crate::Span;

/// A span keeps this many bits of each offset beyond 32.
const HIGH_BITS: u32 = 4;
const HIGH_MASK: u32 = (1 << HIGH_BITS) - 1;
const KIND_SHIFT: u32 = 2 * HIGH_BITS;
const SYMBOL_SHIFT: u32 = KIND_SHIFT + 2;
/// The symbol of all text that is not a token.
const NO_SYMBOL: u32 = u32::MAX >> SYMBOL_SHIFT;
const KINDS: [NodeKind; 4] = [NodeKind::Rule, NodeKind::Token, NodeKind::Missing, NodeKind::Error];

/// No longer input has a tree.
pub(super) const MAX_OFFSET: u64 = (1 << (32 + HIGH_BITS)) - 1;

/// Any node but skipped text, in 24 bytes.
#[derive(Clone, Copy)]
pub(super) struct Record {
    start: u32,
    end: u32,
    /// From the lowest bits: the rest of `start`, the rest of `end`, the kind and the symbol.
    rest: u32,
    pub parent: Link,
    pub first_child: Link,
    pub next_sibling: Link,
}

impl Record {
    #[inline(always)]
    pub fn new(kind: NodeKind, symbol: u32, span: Span, first_child: Link) -> Self {
        let kind = KINDS.iter().position(|&each| each == kind).unwrap_or(0) as u32;
        let rest = symbol.min(NO_SYMBOL) << SYMBOL_SHIFT | kind << KIND_SHIFT;
        Record { start: 0, end: 0, rest, parent: Link::NONE, first_child, next_sibling: Link::NONE }.at(span)
    }

    /// The same record with another span.
    #[inline(always)]
    pub fn at(self, Span { start, end }: Span) -> Self {
        let high = |offset: usize| (offset as u64 >> 32) as u32;
        let rest = self.rest >> KIND_SHIFT << KIND_SHIFT | high(end) << HIGH_BITS | high(start);
        Record { start: start as u32, end: end as u32, rest, ..self }
    }

    #[inline(always)]
    pub fn span(&self) -> Span {
        let offset = |low: u32, high: u32| (u64::from(high & HIGH_MASK) << 32 | u64::from(low)) as usize;
        Span::new(offset(self.start, self.rest), offset(self.end, self.rest >> HIGH_BITS))
    }

    #[inline(always)]
    pub fn kind(&self) -> NodeKind {
        KINDS[(self.rest >> KIND_SHIFT & 3) as usize]
    }

    /// The number of the rule or token.
    #[inline]
    pub fn symbol(&self) -> u32 {
        Some(self.rest >> SYMBOL_SHIFT).filter(|&symbol| symbol != NO_SYMBOL).unwrap_or(u32::MAX)
    }
}

/// The index of a record, or none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link(pub u32);

impl Link {
    pub const NONE: Link = Link(u32::MAX);

    #[inline(always)]
    pub fn to(index: usize) -> Link {
        assert!(index < Link::NONE.0 as usize, "a tree holds fewer than 2^32 nodes");
        Link(index as u32)
    }

    /// `None` for [`Link::NONE`].
    #[inline]
    pub fn index(self) -> Option<usize> {
        (self != Link::NONE).then_some(self.0 as usize)
    }
}

#[cfg(all(test, target_pointer_width = "64"))]
mod tests {
    use super::*;
    use crate::token::Token;

    #[test]
    fn a_record_keeps_offsets_past_four_gigabytes_beside_its_kind_and_symbol() {
        let (near, far) = (Span::new(3, 1 << 32), Span::new(5 << 32 | 7, MAX_OFFSET as usize));
        for (kind, symbol) in KINDS.into_iter().zip([0, 70_000, NO_SYMBOL - 1, Token::INVALID.0]) {
            for (first, span) in [(near, far), (far, near)] {
                let record = Record::new(kind, symbol, first, Link::NONE).at(span);
                assert_eq!((record.kind(), record.symbol(), record.span()), (kind, symbol, span));
            }
        }
    }
}
