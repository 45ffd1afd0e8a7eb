//! The errors of streams.

use super::{Details, ErrorKind, Location, ParseError};
use crate::Span;
use alloc::string::String;

impl ParseError {
    /// One of the stream's own, which is still to be [placed](Self::place_in_stream).
    #[inline]
    pub(crate) fn of_stream(kind: ErrorKind, span: Span, message: String) -> Self {
        ParseError::new(Details::new(kind, span, Location::START, message), None)
    }
}

impl<E> ParseError<E> {
    /// Its spans count from `offset`, and it is at `location`.
    #[inline]
    pub(crate) fn place_in_stream(&mut self, offset: usize, location: Location) {
        let moved = |span: Span| Span::new(span.start.saturating_add(offset), span.end.saturating_add(offset));
        let details = &mut self.0.details;
        (details.span, details.opened_at) = (moved(details.span), details.opened_at.map(moved));
        details.location = location;
    }
}
