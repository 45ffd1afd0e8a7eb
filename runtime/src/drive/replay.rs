//! The driver for engines that yield events.

use super::recognize::Move;
use super::{Driver, Recognition, Recognize, Recovery, Shifted};
use crate::ParseError;
use crate::event::{Event, Events, Goal, Outcome};
use crate::tables::Production;
use alloc::boxed::Box;
use alloc::vec::Vec;

pub struct Replay<'a> {
    events: Box<dyn Events + 'a>,
    /// What goes ahead of the events, with its entry point and goal.
    recognizer: Option<(Box<Recognize<'a>>, usize, Goal)>,
    outcome: Option<Outcome>,
}

/// What the values are to follow next.
enum Steps<'a> {
    Moves(&'a [Move]),
    Recovery(Recovery),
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
        self.run(&mut |steps| {
            match steps {
                Steps::Moves(moves) => {
                    for each in moves {
                        match *each {
                            Move::Shift { token, span, position } => shift(values, Shifted { token, span, position })?,
                            Move::Reduce(production) => reduce(values, production, &mut ())?,
                        }
                    }
                }
                Steps::Recovery(recovery) => recover(values, recovery),
            }
            Some(())
        })
    }
}

impl<'a> Replay<'a> {
    #[inline]
    pub(crate) fn new(events: Box<dyn Events + 'a>) -> Self {
        Replay { events, recognizer: None, outcome: None }
    }

    /// This replay, with the recognizer's moves ahead of its events.
    #[inline]
    pub(super) fn after(self, recognize: Box<Recognize<'a>>, entry: usize, goal: Goal) -> Self {
        Replay { recognizer: Some((recognize, entry, goal)), ..self }
    }

    #[inline]
    fn run(&mut self, follow: &mut dyn FnMut(Steps) -> Option<()>) -> Option<()> {
        if let Some((recognize, entry, goal)) = self.recognizer.take() {
            let (mut going, mut shifts, mut end) = (Some(()), 0, 0);
            let is_accepted = Recognition::of(&recognize, entry, goal == Goal::Prefix, &mut |moves: &[Move]| {
                shifts += moves.iter().filter(|each| each.span().is_some()).count();
                end = moves.iter().rev().find_map(Move::span).map_or(end, |span| span.end);
                going = going.and_then(|()| follow(Steps::Moves(moves)));
            });
            if is_accepted {
                self.outcome = Some(Outcome { accepted: true, end, errors: Vec::new() });
                return going;
            }
            going?;
            while shifts > 0 {
                shifts -= usize::from(matches!(self.events.next()?, Event::Shift(_)));
            }
        }
        while let Some(event) = self.events.next() {
            match event {
                Event::Shift(Shifted { token, span, position }) => {
                    follow(Steps::Moves(&[Move::Shift { token, span, position }]))?;
                }
                Event::Reduce(production) => follow(Steps::Moves(&[Move::Reduce(production)]))?,
                Event::Discard(symbol) => follow(Steps::Recovery(Recovery::Discard(symbol)))?,
                Event::Error(error, span) => follow(Steps::Recovery(Recovery::Error(error, span)))?,
            }
        }
        self.outcome.insert(self.events.finish()).accepted.then_some(())
    }

    #[inline]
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
