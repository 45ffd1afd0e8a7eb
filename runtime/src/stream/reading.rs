//! One question about a stream's unfinished sentence. Generated code brings the grammar and a lexer to answer it.

use super::boundary::More;
use super::scout::Scout;
use super::watch::Watch;
use crate::ParseError;
use crate::drive::{Bookmark, Language};
use crate::event::Goal;
use crate::general::{Cold, General};
use crate::scan::{OpenLexer, Stall};
use crate::tables::GrammarTables;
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
    Scout(&'a mut Option<Box<Scout>>),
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

    pub fn keep_state<T>(&self, kept: &RefCell<Option<T>>, state: T) {
        if let Task::Scout(_) = self.task {
            kept.replace(Some(state));
        }
    }

    fn read(&mut self, grammar: &'static GrammarTables, cold: Cold, lexer: &mut dyn OpenLexer<'_>) {
        let (entry, source) = (self.entry, lexer.text().input());
        lexer.text().is_open = self.is_open;
        let mut watch = Watch::new(grammar, lexer, !matches!(self.task, Task::Answer(Goal::Whole)));
        let outcome = match &mut self.task {
            Task::Answer(goal) => Some(cold.outcome(grammar, entry, source, *goal, &mut watch)),
            Task::Scout(scout) => {
                scout.get_or_insert_with(|| Box::new(Scout::new(grammar, cold, entry, &mut watch))).go_on(&mut watch);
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
    pub fn answer(self, reading: &mut Reading<'_>, lexer: &mut dyn OpenLexer<'_>) {
        reading.read(self.grammar, Cold::Machine(self.machine), lexer);
    }
}

impl General<'_> {
    pub fn answer(self, reading: &mut Reading<'_>, lexer: &mut dyn OpenLexer<'_>) {
        reading.read(self.grammar, self.cold, lexer);
    }
}
