//! One question about a stream's unfinished sentence. Generated code brings the grammar and a lexer to answer it.

use super::boundary::More;
use super::scout::{Follower, Scout, follower_of};
use super::watch::Watch;
use crate::ParseError;
use crate::drive::{Bookmark, Language};
use crate::event::{Events, Goal, Outcome};
use crate::general::{Cold, General, Prefix};
use crate::scan::{OpenLexer, Stall};
use crate::tables::GrammarTables;
use crate::token::Lexer;
use alloc::boxed::Box;
use core::cell::RefCell;

pub(crate) enum Answer {
    /// It is this long.
    Sentence(usize),
    Error(ParseError),
    /// More input could change the result, or there is only skipped text.
    Unfinished(Option<Stall>),
}

pub(super) enum Task<'a> {
    /// To read from the start, or with the recognizer from the bookmark.
    Answer(Goal),
    /// To go on reading. It gives no answer, unless that is [`Answer::Unfinished`].
    Scout(&'a mut Option<Scout>),
}

pub struct Reading<'a> {
    pub entry: usize,
    task: Task<'a>,
    pub(crate) bookmark: &'a mut Bookmark,
    /// Whether the input goes on.
    pub(crate) is_open: bool,
    /// Whether there will be another reading, so that an error may be left to that.
    pub(crate) may_wait: bool,
    pub(crate) answer: Option<Answer>,
}

impl<'a> Reading<'a> {
    #[inline]
    pub(super) fn new(entry: usize, task: Task<'a>, bookmark: &'a mut Bookmark, more: More) -> Self {
        Reading { entry, task, bookmark, is_open: more != More::Never, may_wait: more == More::Later, answer: None }
    }

    /// Whether the recognizer should try first.
    #[inline]
    pub fn is_for_recognizer(&self) -> bool {
        matches!(self.task, Task::Answer(Goal::Prefix))
    }

    #[inline]
    pub fn is_answered(&self) -> bool {
        self.answer.is_some()
    }

    /// The state that the scout had, if this reading is to go on from there.
    pub fn take_state<T>(&self, kept: &RefCell<Option<T>>) -> Option<T> {
        if let Task::Scout(Some(_)) = self.task { kept.take() } else { None }
    }

    /// Saves the state for the scout's next reading, if this one is the scout's.
    pub fn keep_state<T>(&self, kept: &RefCell<Option<T>>, state: T) {
        if let Task::Scout(_) = self.task {
            kept.replace(Some(state));
        }
    }

    /// `outcome` parses up to the first error, and `follower` starts a scout. So only a grammar that has a chart
    /// compiles the code for one.
    #[inline]
    fn read(
        &mut self,
        grammar: &'static GrammarTables,
        lexer: &mut dyn OpenLexer<'_>,
        outcome: &dyn Fn(Goal, &mut dyn Lexer) -> Outcome,
        follower: &dyn Fn(&mut dyn Lexer) -> Box<dyn Follower>,
    ) {
        lexer.text().is_open = self.is_open;
        let mut watch = Watch::new(grammar, lexer, !matches!(self.task, Task::Answer(Goal::Whole)));
        let outcome = match &mut self.task {
            Task::Answer(goal) => Some(outcome(*goal, &mut watch)),
            Task::Scout(scout) => {
                scout.get_or_insert_with(|| Scout::new(follower(&mut watch))).go_on(&mut watch);
                None
            }
        };
        self.answer = match outcome {
            _ if watch.stall.is_some() || watch.is_blank => Some(Answer::Unfinished(watch.stall)),
            Some(outcome) => {
                Some(outcome.errors.into_iter().next().map_or(Answer::Sentence(outcome.end), Answer::Error))
            }
            None => None,
        };
    }
}

impl Language<'_> {
    #[inline]
    pub fn answer(self, reading: &mut Reading<'_>, lexer: &mut dyn OpenLexer<'_>) {
        let follower = |lexer: &mut dyn Lexer| follower_of(self, lexer);
        if reading.is_for_recognizer() && !reading.bookmark.stack.is_empty() {
            // The recognizer has found a sentence, so near the end of the input that only its last stretch is in doubt.
            let bookmark = core::mem::take(reading.bookmark);
            let position = lexer.adopt(bookmark.position, &bookmark.open_blocks);
            let outcome = |goal, lexer: &mut dyn Lexer| {
                let mut interpreter = self.interpreter(lexer);
                interpreter.jump(core::iter::empty(), &bookmark.stack, position);
                let outcome = interpreter.events(goal).finish();
                Outcome { end: outcome.end.max(bookmark.end), ..outcome }
            };
            reading.read(self.grammar, lexer, &outcome, &follower);
            // An error has to know the brackets before the bookmark too.
            if !matches!(reading.answer, Some(Answer::Error(_))) {
                *reading.bookmark = bookmark;
                return;
            }
            lexer.forget_text();
        }
        let outcome = |goal, lexer: &mut dyn Lexer| self.interpreter(lexer).events(goal).finish();
        reading.read(self.grammar, lexer, &outcome, &follower);
    }
}

impl General<'_> {
    #[inline]
    pub fn answer(self, reading: &mut Reading<'_>, lexer: &mut dyn OpenLexer<'_>) {
        match self.cold {
            Cold::Machine(machine) => self.language(machine).answer(reading, lexer),
            Cold::Chart { ordinary, .. } => {
                let outcome = |goal, lexer: &mut dyn Lexer| self.outcome(ordinary, goal, lexer);
                reading.read(self.grammar, lexer, &outcome, &|_| {
                    Box::new(Prefix::new(self.grammar, ordinary, self.entry))
                });
            }
        }
    }
}
