//! The interpreter as a stream of events.

use super::recover::Resumption;
use super::{Interpreter, Progress};
use crate::Span;
use crate::event::{Event, Events, Goal, Outcome, Shifted};
use crate::token::{Lexeme, Token};
use alloc::vec::Vec;
use core::mem;

struct EventStream<'input, 'lexer> {
    interpreter: Interpreter<'input, 'lexer>,
    goal: Goal,
    phase: Phase,
    outcome: Outcome,
    /// When recovering: for each symbol on the stack, where its text starts, unless it has none.
    starts: Vec<Option<usize>>,
}

#[derive(Clone, Copy)]
enum Phase {
    Read,
    /// The lexeme is acceptable.
    Take(Lexeme),
    /// Pops the stack to this height, for an `error` that will cover the span.
    Unwind(usize, Span),
    TakeError(Span),
    Done,
}

impl Interpreter<'_, '_> {
    /// It reads no further than it must for the next event.
    pub fn events(mut self, goal: Goal) -> impl Events {
        if goal == Goal::Recover {
            self.parser.allow_recovery();
        }
        EventStream { interpreter: self, goal, phase: Phase::Read, outcome: Outcome::default(), starts: Vec::new() }
    }
}

impl EventStream<'_, '_> {
    fn read(&mut self) -> Phase {
        let lexeme = self.interpreter.peek();
        if self.interpreter.parser.accepts(lexeme.token) {
            return Phase::Take(lexeme);
        }
        if self.goal == Goal::Prefix && self.interpreter.parser.accepts(Token::END) {
            return Phase::Take(Lexeme { token: Token::END, ..lexeme });
        }
        self.outcome.errors.push(self.interpreter.unexpected(lexeme));
        if self.goal != Goal::Recover {
            return Phase::Done;
        }
        let Some(Resumption { height, skipped }) = self.interpreter.resume() else { return Phase::Done };
        let end = self.outcome.end;
        Phase::Unwind(height, skipped.unwrap_or(Span::new(end, end)))
    }

    /// Takes a step with `token`, which lies at `span`.
    fn step(&mut self, token: Token, span: Span) -> Progress {
        let progress = self.interpreter.parser.step(token);
        if self.goal == Goal::Recover {
            let start = match progress {
                Progress::Reduced(production) => {
                    let first = self.starts.len() - self.interpreter.parser.grammar.len(production);
                    self.starts.drain(first..).flatten().next()
                }
                _ => (!span.is_empty()).then_some(span.start),
            };
            self.starts.push(start);
        }
        progress
    }
}

impl Events for EventStream<'_, '_> {
    fn next(&mut self) -> Option<Event> {
        loop {
            match self.phase {
                Phase::Read => self.phase = self.read(),
                Phase::Take(Lexeme { token, span, next }) => match self.step(token, span) {
                    Progress::Reduced(production) => return Some(Event::Reduce(production)),
                    Progress::Shifted => {
                        (self.phase, self.outcome.end) = (Phase::Read, span.end);
                        if self.interpreter.parser.is_too_deep() {
                            self.outcome.errors.push(self.interpreter.reporter.too_deep(span));
                            self.phase = Phase::Done;
                        }
                        let position = mem::replace(&mut self.interpreter.position, next);
                        return Some(Event::Shift(Shifted { token, span, position }));
                    }
                    Progress::Accepted => (self.phase, self.outcome.accepted) = (Phase::Done, true),
                },
                Phase::Unwind(height, span) if self.interpreter.parser.stack().len() == height => {
                    self.phase = Phase::TakeError(span);
                }
                Phase::Unwind(height, span) => {
                    if let Some(symbol) = self.interpreter.parser.pop() {
                        let start = self.starts.pop().flatten().unwrap_or(span.start);
                        self.phase = Phase::Unwind(height, Span::new(start, span.end));
                        return Some(Event::Discard(symbol));
                    }
                }
                Phase::TakeError(span) => {
                    if let Progress::Reduced(production) = self.step(Token::ERROR, span) {
                        return Some(Event::Reduce(production));
                    }
                    (self.phase, self.outcome.end) = (Phase::Read, span.end);
                    return self.outcome.errors.last().map(|error| Event::Error(error.clone(), span));
                }
                Phase::Done => return None,
            }
        }
    }

    fn finish(&mut self) -> Outcome {
        while self.next().is_some() {}
        mem::take(&mut self.outcome)
    }
}
