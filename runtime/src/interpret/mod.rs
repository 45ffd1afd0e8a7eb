//! The cold path: one interpreter of stack machines, for all grammars. It runs no action.
//!
//! A token is always tried against the stack before anything is reduced on it. So at an error the stack is as the
//! last shift left it, and the tokens that it accepts are exactly those that could come next.

mod ahead;
mod depth;
mod events;
mod recover;
mod stack;
mod watch;

pub(crate) use depth::Depth;
pub(crate) use recover::MAX_DETOUR;
pub(crate) use stack::{Progress, StackMachine};
pub use watch::Fate;

use crate::drive::{Checkpoint, Spans};
use crate::error::{Brackets, Reporter, Surroundings};
use crate::fork::{Forks, Obstacle};
use crate::probe::Branch;
use crate::tables::{GrammarTables, MachineTables, Production, State};
use crate::token::{Cursor, Lexeme, Lexer, Token};
use crate::{ErrorKind, ParseError, Span};
use ahead::Ahead;
use alloc::boxed::Box;

/// One parse of one input: `Interpreter::new(&GRAMMAR, &MACHINE, entry, source, &mut lexer).check()`.
pub struct Interpreter<'input, 'lexer> {
    pub(crate) parser: StackMachine,
    pub(crate) reporter: Reporter<'input>,
    pub(crate) lexer: &'lexer mut dyn Lexer,
    pub(crate) source: &'input [u8],
    pub(crate) entry: usize,
    /// Where the next lexeme is read from.
    pub(crate) position: Cursor,
    pub(crate) ahead: Option<Box<Ahead>>,
    /// The spans of the symbols on the stack, if the grammar has effects.
    pub(crate) spans: Option<Spans>,
    pub(crate) brackets: Brackets,
    /// Whether `recover` has met a bracket that the rest of the input does not close.
    has_unclosed_bracket: bool,
    /// Where `recover` last went on.
    resumed_at: Option<Cursor>,
}

/// An [`Interpreter`] without its lexer.
pub(crate) struct Paused<'input> {
    parser: StackMachine,
    reporter: Reporter<'input>,
    source: &'input [u8],
    entry: usize,
    position: Cursor,
    ahead: Option<Box<Ahead>>,
    spans: Option<Spans>,
    brackets: Brackets,
}

impl<'input> Paused<'input> {
    pub fn resume<'lexer>(self, lexer: &'lexer mut dyn Lexer) -> Interpreter<'input, 'lexer> {
        let Paused { parser, reporter, source, entry, position, ahead, spans, brackets } = self;
        Interpreter {
            parser,
            reporter,
            lexer,
            source,
            entry,
            position,
            ahead,
            spans,
            brackets,
            has_unclosed_bracket: false,
            resumed_at: None,
        }
    }
}

/// How deeply a valid input nests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nesting {
    /// The greatest depth if that is over [`Nesting::SHALLOW`]; else a bound on it that is not.
    pub depth: usize,
}

impl Nesting {
    /// The depth that every algorithm admits under the default limit.
    pub const SHALLOW: usize = 500;
}

impl<'input, 'lexer> Interpreter<'input, 'lexer> {
    pub fn new(
        grammar: &'static GrammarTables,
        machine: &'static MachineTables,
        entry: usize,
        source: &'input [u8],
        lexer: &'lexer mut dyn Lexer,
    ) -> Self {
        let (mut parser, reporter) = (StackMachine::new(grammar, machine, entry), Reporter::new(grammar, source));
        let ahead = machine.has_forks().then(|| Box::new(Ahead::new(Forks::new(parser.probe_and_stack().0))));
        let spans = grammar.has_effects().then(|| Spans::new(0));
        Paused {
            parser,
            reporter,
            source,
            entry,
            position: Cursor::default(),
            ahead,
            spans,
            brackets: Brackets::new(grammar),
        }
        .resume(lexer)
    }

    /// All but the lexer, so that the parse can go on over a longer input.
    pub(crate) fn pause(self) -> Paused<'input> {
        let Interpreter { parser, reporter, source, entry, position, ahead, spans, brackets, .. } = self;
        Paused { parser, reporter, source, entry, position, ahead, spans, brackets }
    }

    /// Goes on from where another parser of the same machine is, after the tokens `passed`. No recovery may follow.
    pub(crate) fn jump(&mut self, passed: impl Iterator<Item = (Token, Span)>, stack: &[State], position: Cursor) {
        passed.for_each(|(token, span)| self.brackets.take(token, span));
        self.parser.replace_stack(stack);
        self.position = position;
    }

    /// Goes on from a place that the recognizer has passed, with all that it knew there. Only checking may follow.
    pub(crate) fn starting_at(mut self, checkpoint: Checkpoint) -> Self {
        let Checkpoint { stack, spans, position, brackets, tokens, work } = checkpoint;
        self.parser.replace_stack(&stack);
        (self.spans, self.position, self.brackets) = (spans, position, brackets);
        if let Some(ahead) = &mut self.ahead {
            (ahead.forks.tokens_before, ahead.forks.work.spent) = (tokens, work);
        }
        self
    }

    /// The first syntax error or limit that is passed, or else the smallest ambiguity, if the input has one.
    pub fn check(mut self) -> Result<Nesting, ParseError> {
        self.check_until(usize::MAX).expect("no input is that long")
    }

    /// As [`check`](Self::check), up to the first token that cannot continue. Not for a machine with forks.
    pub(crate) fn check_prefix(mut self) -> Result<Nesting, ParseError> {
        match self.check_until(usize::MAX).expect("no input is that long") {
            Err(error) if error.kind() != ErrorKind::TooDeep && self.accepts(Token::END) => Ok(self.parser.nesting()),
            verdict => verdict,
        }
    }

    /// As [`check`](Self::check), but `None` if nothing is wrong before the cursor has reached `offset`.
    pub(crate) fn check_until(&mut self, offset: usize) -> Option<Result<Nesting, ParseError>> {
        while self.position.offset < offset {
            let (lexeme, is_taken) = self.take_next();
            if !is_taken {
                return Some(Err(self.refusal(lexeme)));
            }
            if lexeme.token == Token::END {
                return Some(self.smallest_ambiguity().map_or_else(|| Ok(self.parser.nesting()), Err));
            }
            if self.parser.is_too_deep() {
                return Some(Err(self.reporter.too_deep(lexeme.span)));
            }
            self.position = lexeme.next;
        }
        None
    }

    /// The next token, for a parser that cannot tell by itself which contextual tokens are acceptable.
    /// The end of input, or a token that cannot come next, is given again and again. Depth is not checked.
    pub fn read(&mut self) -> Lexeme {
        let lexeme = self.peek();
        if lexeme.token == Token::END {
            return lexeme;
        }
        let (lexeme, is_taken) = self.take_from(lexeme);
        if is_taken {
            self.position = lexeme.next;
        }
        lexeme
    }

    /// Takes the next lexeme with all its reductions, if it is acceptable. Returns it, and whether it was.
    #[inline]
    fn take_next(&mut self) -> (Lexeme, bool) {
        let lexeme = self.peek();
        self.take_from(lexeme)
    }

    #[inline]
    fn take_from(&mut self, mut lexeme: Lexeme) -> (Lexeme, bool) {
        if self.ahead.is_none() && self.spans.is_none() {
            let is_taken = self.parser.take(lexeme.token);
            if is_taken {
                self.brackets.take(lexeme.token, lexeme.span);
            }
            return (lexeme, is_taken);
        }
        while let Some(usable) = self.usable(lexeme) {
            loop {
                match self.step(usable) {
                    Progress::Reduced(production) if self.rereads_after(production) => break,
                    Progress::Reduced(_) => {}
                    progress => return (lexeme, !matches!(progress, Progress::Forked)),
                }
            }
            lexeme = self.peek();
        }
        (lexeme, false)
    }

    /// The next lexeme if it is acceptable, or else one that [stands in](crate::effects) for it up to an effect.
    #[inline]
    pub(crate) fn usable(&mut self, lexeme: Lexeme) -> Option<Lexeme> {
        let may_change = self.spans.is_some() && self.lexer.has_asked_hooks() && !self.is_reading_ahead();
        if self.accepts(lexeme.token) {
            return Some(lexeme);
        }
        let (probe, stack) = may_change.then(|| self.parser.probe_and_stack())?;
        Some(Lexeme { token: probe.stand_in(stack, self.lexer, lexeme.span.start)?, ..lexeme })
    }

    /// Whether the next lexeme has to be read again, now that `production` is reduced.
    #[inline]
    pub(crate) fn rereads_after(&self, production: Production) -> bool {
        self.parser.grammar.has_effect(production) && !self.is_reading_ahead()
    }

    /// Whether lexemes are left that were read to decide a fork.
    pub(crate) fn is_reading_ahead(&self) -> bool {
        self.ahead.as_ref().is_some_and(|ahead| !ahead.lexemes.is_empty())
    }

    /// Whether the next token can be taken.
    #[inline]
    pub(crate) fn accepts(&mut self, token: Token) -> bool {
        match &self.ahead {
            Some(ahead) if ahead.obstacle().is_some() => false,
            Some(ahead) if !ahead.forks.choices.is_empty() => true,
            _ => self.parser.accepts(token),
        }
    }

    /// The next lexeme, without taking it.
    pub(crate) fn peek(&mut self) -> Lexeme {
        match self.ahead.as_ref().and_then(|ahead| ahead.lexemes.front()) {
            Some(&lexeme) => lexeme,
            None if self.parser.takes_dead_ends() => self.peek_past_dead_ends(),
            None => self.lexer.lex(self.position, &mut |token| self.parser.accepts(token)),
        }
    }

    /// The lexeme that `parse` would read, if it would take it. Only otherwise do the tokens count as acceptable that
    /// lead to an `error` alternative alone.
    fn peek_past_dead_ends(&mut self) -> Lexeme {
        let mut differs = false;
        let lexeme = self.lexer.lex(self.position, &mut |token| {
            let is_live = self.parser.accepts_without_error(token);
            differs |= !is_live && self.parser.accepts(token);
            is_live
        });
        if !differs || self.parser.accepts_without_error(lexeme.token) {
            return lexeme;
        }
        self.lexer.lex(self.position, &mut |token| self.parser.accepts(token))
    }

    /// The lexeme at `position`, as it reads on a branch of the stack.
    pub(crate) fn peek_on(&mut self, branch: &Branch, position: Cursor) -> Lexeme {
        self.lexer.lex(position, &mut |token| self.parser.accepts_on(branch, token))
    }

    /// Why the next lexeme is not taken.
    fn refusal(&mut self, found: Lexeme) -> ParseError {
        self.limit_before(found).unwrap_or_else(|| self.unexpected(&Branch::of(self.parser.stack()), &[], found))
    }

    /// The error of `found` on a branch that has taken the lexemes `pending`. If reading ahead ended at the next token,
    /// that knows of more readings.
    pub(crate) fn unexpected(&mut self, branch: &Branch, pending: &[Lexeme], found: Lexeme) -> ParseError {
        let expected = match self.ahead.as_ref().and_then(|ahead| ahead.obstacle()) {
            Some((Obstacle::Unexpected, expected)) => expected.clone(),
            _ => self.parser.expected(branch),
        };
        let opened_at = self.brackets.innermost(pending.iter().map(|lexeme| (lexeme.token, lexeme.span)));
        let (could_change, span) = (self.lexer.could_change(found), self.lexer.place_of(found));
        self.reporter.unexpected(Lexeme { span, ..found }, Surroundings { expected, opened_at, could_change })
    }

    /// The input will not go on as reading ahead found it.
    pub(crate) fn forget_ahead(&mut self) {
        self.ahead.iter_mut().for_each(|ahead| ahead.forget());
    }
}
