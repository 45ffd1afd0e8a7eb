//! The interpreter as a stream of events.

use super::recover::Resumption;
use super::{Interpreter, Progress};
use crate::event::{Event, Events, Goal, Outcome, Shifted};
use crate::token::{Lexeme, Token};
use crate::{ErrorKind, Span};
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
    #[inline]
    pub fn events(mut self, goal: Goal) -> impl Events {
        if goal == Goal::Recover {
            self.parser.allow_recovery();
        }
        self.ahead.iter_mut().for_each(|ahead| ahead.ends_early = goal == Goal::Prefix);
        EventStream { interpreter: self, goal, phase: Phase::Read, outcome: Outcome::default(), starts: Vec::new() }
    }
}

impl EventStream<'_, '_> {
    #[inline]
    fn read(&mut self) -> Phase {
        let lexeme = self.interpreter.peek();
        if let Some(usable) = self.interpreter.usable(lexeme) {
            return Phase::Take(usable);
        }
        if self.goal == Goal::Prefix && self.interpreter.accepts(Token::END) {
            return Phase::Take(Lexeme { token: Token::END, ..lexeme });
        }
        self.refuse(lexeme)
    }

    #[inline]
    fn refuse(&mut self, lexeme: Lexeme) -> Phase {
        let error = self.interpreter.refusal(lexeme);
        let is_final = self.goal != Goal::Recover || matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::TooComplex);
        self.outcome.errors.push(error);
        if is_final {
            return Phase::Done;
        }
        self.interpreter.forget_ahead();
        let Some(Resumption { height, skipped }) = self.interpreter.resume() else { return Phase::Done };
        self.interpreter.brackets.discard(&self.interpreter.parser.symbols()[height..]);
        let end = self.outcome.end;
        Phase::Unwind(height, skipped.unwrap_or(Span::new(end, end)))
    }

    #[inline]
    fn step(&mut self, lexeme: Lexeme) -> Progress {
        let (progress, span) = (self.interpreter.step(lexeme), lexeme.span);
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
    #[inline]
    fn next(&mut self) -> Option<Event> {
        loop {
            match self.phase {
                Phase::Read => self.phase = self.read(),
                Phase::Take(lexeme @ Lexeme { token, span, next }) => match self.step(lexeme) {
                    Progress::Forked => self.phase = self.refuse(lexeme),
                    Progress::Reduced(production) => {
                        if self.interpreter.rereads_after(production) {
                            self.phase = Phase::Read;
                        }
                        return Some(Event::Reduce(production));
                    }
                    Progress::Shifted => {
                        (self.phase, self.outcome.end) = (Phase::Read, span.end);
                        if self.interpreter.parser.is_too_deep() {
                            self.outcome.errors.push(self.interpreter.reporter.too_deep(span));
                            self.phase = Phase::Done;
                        }
                        let position = mem::replace(&mut self.interpreter.position, next);
                        self.interpreter.lexer.release(position);
                        return Some(Event::Shift(Shifted { token, span, position: position.offset }));
                    }
                    Progress::Accepted => (self.phase, self.outcome.accepted) = (Phase::Done, true),
                },
                Phase::Unwind(height, span) if self.interpreter.parser.stack().len() == height => {
                    self.phase = Phase::TakeError(span);
                }
                Phase::Unwind(height, span) => {
                    if let Some(symbol) = self.interpreter.parser.pop() {
                        self.interpreter.spans.iter_mut().for_each(|spans| spans.forget(1));
                        let start = self.starts.pop().flatten().unwrap_or(span.start);
                        self.phase = Phase::Unwind(height, Span::new(start, span.end));
                        return Some(Event::Discard(symbol));
                    }
                }
                Phase::TakeError(span) => {
                    let lexeme = Lexeme { token: Token::ERROR, span, next: self.interpreter.position };
                    match self.step(lexeme) {
                        Progress::Reduced(production) => return Some(Event::Reduce(production)),
                        Progress::Forked => self.phase = self.refuse(lexeme),
                        _ => {
                            (self.phase, self.outcome.end) = (Phase::Read, span.end);
                            return self.outcome.errors.last().map(|error| Event::Error(error.clone(), span));
                        }
                    }
                }
                Phase::Done => return None,
            }
        }
    }

    #[inline]
    fn finish(&mut self) -> Outcome {
        while self.next().is_some() {}
        let errors = &mut self.outcome.errors;
        if self.goal == Goal::Recover {
            errors.extend(self.interpreter.ambiguities());
            errors.sort_by_key(|error| error.span().start);
        } else if errors.is_empty() {
            errors.extend(self.interpreter.smallest_ambiguity());
        }
        mem::take(&mut self.outcome)
    }
}
