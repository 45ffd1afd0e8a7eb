//! The errors of the user's own code in one call.

use super::Message;
use crate::error::Locator;
use crate::{ParseError, Span};
use alloc::vec::Vec;

/// What `?` or `report!` was given.
pub enum Reason<E> {
    /// In a grammar with `type Error`.
    Own(E),
    Message(Message),
}

pub struct Failures<E> {
    /// In the order in which they came.
    errors: Vec<(Span, Reason<E>)>,
    /// The cold path's answer, where the hot path had to ask it.
    refusal: Option<ParseError>,
    /// Whether the parse goes on after `report!`.
    recovers: bool,
}

impl<E> Failures<E> {
    #[inline]
    pub fn new(recovers: bool) -> Self {
        Failures { errors: Vec::new(), refusal: None, recovers }
    }

    /// Keeps an action's error, and stops the parse.
    #[cold]
    pub fn fail<T>(&mut self, span: Span, reason: Reason<E>) -> Option<T> {
        self.errors.push((span, reason));
        None
    }

    /// Keeps what an action gave to `report!`. `None` stops the parse.
    #[cold]
    pub fn report<X>(&mut self, span: Span, errors: Vec<X>, reason: fn(X) -> Reason<E>) -> Option<()> {
        self.errors.extend(errors.into_iter().map(|error| (span, reason(error))));
        self.recovers.then_some(())
    }

    /// Keeps the cold path's error, which comes before any action's.
    pub(super) fn refuse(&mut self, error: ParseError) {
        self.refusal = Some(error);
    }

    /// The error that stopped the parse, if the hot path knows it.
    #[cold]
    pub fn take_first(&mut self, source: &[u8]) -> Option<ParseError<E>> {
        self.errors.truncate(1);
        // Not through `take_all`: each user of `parse` would compile its sort.
        let of_action = |(span, reason)| ParseError::of_action(&mut Locator::new(source), span, reason);
        self.refusal.take().map(ParseError::from_syntax).or_else(|| self.errors.pop().map(of_action))
    }

    /// The errors of all actions, in input order.
    pub fn take_all(&mut self, source: &[u8]) -> Vec<ParseError<E>> {
        let mut locator = Locator::new(source);
        self.errors.sort_by_key(|(span, _)| span.start);
        self.errors.drain(..).map(|(span, reason)| ParseError::of_action(&mut locator, span, reason)).collect()
    }
}
