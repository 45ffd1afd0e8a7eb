//! The driver for engines that yield events.

use super::{Driver, Recovery, Shifted};
use crate::ParseError;
use crate::event::{Event, Events, Outcome};
use crate::tables::Production;
use alloc::boxed::Box;
use alloc::vec::Vec;

pub struct Replay<'a> {
    events: Box<dyn Events + 'a>,
    outcome: Option<Outcome>,
}

impl Driver for &mut Replay<'_> {
    type Gotos<'s> = ();

    #[inline]
    fn drive<V>(
        self,
        values: &mut V,
        mut shift: impl FnMut(&mut V, Shifted) -> Option<()>,
        mut reduce: impl FnMut(&mut V, Production, &mut ()) -> Option<()>,
        mut recover: impl FnMut(&mut V, Recovery),
    ) -> Option<()> {
        while let Some(event) = self.events.next() {
            match event {
                Event::Shift(shifted) => shift(values, shifted)?,
                Event::Reduce(production) => reduce(values, production, &mut ())?,
                Event::Discard(symbol) => recover(values, Recovery::Discard(symbol)),
                Event::Error(error, span) => recover(values, Recovery::Error(error, span)),
            }
        }
        self.outcome.insert(self.events.finish()).accepted.then_some(())
    }
}

impl<'a> Replay<'a> {
    pub(crate) fn new(events: Box<dyn Events + 'a>) -> Self {
        Replay { events, outcome: None }
    }

    fn finish(mut self) -> Outcome {
        self.outcome.take().unwrap_or_else(|| self.events.finish())
    }

    /// The value and where its text ends. A syntax error comes before an action's, wherever it is.
    pub fn conclude<T, E>(self, value: Option<T>, failure: Option<ParseError<E>>) -> Result<(T, usize), ParseError<E>> {
        let outcome = self.finish();
        match (outcome.errors.into_iter().next(), value) {
            (Some(error), _) => Err(ParseError::from_syntax(error)),
            (None, Some(value)) => Ok((value, outcome.end)),
            (None, None) => Err(failure.unwrap_or_else(super::language::disagreement)),
        }
    }

    /// Every error, in input order.
    pub fn errors<E>(self, of_actions: Vec<ParseError<E>>) -> Vec<ParseError<E>> {
        let syntax = self.finish().errors.into_iter().map(ParseError::from_syntax);
        let mut errors: Vec<_> = syntax.chain(of_actions).collect();
        errors.sort_by_key(|error| error.span().start);
        errors
    }
}
