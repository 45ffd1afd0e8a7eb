//! Places in the input.

use crate::boxed::{Boxed, Detach};
use alloc::boxed::Box;
use core::ops::Range;

/// A stretch of the input, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Span {
    /// The offset of the first byte.
    pub start: usize,
    /// The offset after the last byte.
    pub end: usize,
}

impl Span {
    /// The span `start..end`.
    #[inline]
    pub const fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }

    /// Its length in bytes.
    #[inline]
    pub const fn len(self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether it covers no text.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.end <= self.start
    }

    /// The same offsets as a range, to index the input with.
    #[inline]
    pub const fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Span::new(range.start, range.end)
    }
}

impl From<Span> for Range<usize> {
    #[inline]
    fn from(span: Span) -> Self {
        span.range()
    }
}

/// A node that knows where it lies in the input. `#[spans]` implements it for derived types.
///
/// ```
/// use sentential::{Span, Spanned};
///
/// sentential::grammar! {
///     #[spans]
///     mod lists;
///     skip " ";
///     pub Item ::= "nil" | "(" items:Item* ")" => List ;
/// }
///
/// assert_eq!(lists::item::parse(" nil "), Ok(lists::Item::Nil(Span::new(1, 4))));
/// assert_eq!(lists::item::parse("(nil)").unwrap().span(), Span::new(0, 5));
/// ```
pub trait Spanned {
    /// From its first token to its last.
    fn span(&self) -> Span;
}

impl<T: Spanned + ?Sized> Spanned for &T {
    fn span(&self) -> Span {
        T::span(self)
    }
}

impl<T: Spanned + ?Sized> Spanned for Box<T> {
    fn span(&self) -> Span {
        T::span(self)
    }
}

impl<T: Spanned + Detach> Spanned for Boxed<T> {
    fn span(&self) -> Span {
        T::span(self)
    }
}
