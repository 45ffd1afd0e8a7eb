//! When to read the unfinished sentence again, so that its value comes at once and yet time stays linear.
//!
//! Every answer comes from reading the sentence afresh, which the recognizer does from its bookmark. That is done each
//! time the text to read has doubled or a large piece has come, which is all that most sentences need. In between, a
//! scout reads only what is new, and says when there is an answer to fetch. Within a token, not even the scout runs,
//! but only the lexer's automaton.
//!
//! Say that 1,000 bytes of a JSON array have been read afresh, and 10 more come. The scout catches up, and from then on
//! takes each such piece. It calls for a fresh reading at the last `]`; without that, the next is at about 2,000 bytes.
//!
//! A scanner cannot go on where it stopped, nor can a scout whose state borrows the text. There reading again is paid
//! for by the input, and is put off while the credit is used up.

use super::StreamEntry;
use super::reading::{Answer, Reading, Task};
use super::scout::Scout;
use crate::drive::Bookmark;
use crate::event::Goal;
use crate::scan::Stall;
use alloc::vec::Vec;
use core::mem;

/// How many bytes may be read again for each sentence.
const ALLOWANCE: usize = 1 << 20;
/// And for each byte of a push, as many as that push is long, within these bounds.
const CREDIT: (usize, usize) = (16, 256);
/// About how much slower the scout is than a fresh reading.
const SCOUT_SLOWDOWN: usize = 8;
/// How often, at one place, the length that a scanner seems to wait for is believed.
const MAX_GUESSES: u8 = 4;

/// What comes after the input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum More {
    Later,
    /// Text that this sentence will never be shown.
    Withheld,
    Never,
}

/// The search for the end of one sentence.
#[derive(Default)]
pub(super) struct Boundary {
    /// Whether input has come since the last call. If not, the caller has nothing to wait for, so nothing is put off.
    pub has_been_pushed: bool,
    /// The length of the input at the last call, and when it was last read afresh.
    length: usize,
    length_read: usize,
    bookmark: Bookmark,
    earned: usize,
    spent: usize,
    is_put_off: bool,
    scout: Option<Scout>,
    /// The scout saw an answer where there was none.
    is_scout_lost: bool,
    stall: Option<Stall>,
    /// What the lexer's automaton has done since the scout took a token.
    seen: Vec<(usize, bool)>,
    guesses: u8,
}

impl Boundary {
    /// What is known of the sentence that `input` starts with. `read` runs each reading that this takes.
    #[inline]
    pub fn find(
        &mut self,
        entry: &StreamEntry,
        input: &[u8],
        more: More,
        read: &mut dyn FnMut(&mut Reading<'_>),
    ) -> Answer {
        let (length, insists) = (input.len(), !mem::take(&mut self.has_been_pushed));
        let new = length - mem::replace(&mut self.length, length);
        self.earned = self.earned.saturating_add(new.saturating_mul(new.clamp(CREDIT.0, CREDIT.1)));
        if length == 0 || (more == More::Later && new == 0 && !self.is_put_off) {
            return Answer::Unfinished(None);
        }
        let (mut scouts, saved) = (entry.resumes && !self.is_scout_lost, self.bookmark.saving());
        let mut ask = |task: Task<'_>, bookmark: &mut Bookmark| {
            let mut reading = Reading::new(entry.index, task, bookmark, more);
            read(&mut reading);
            reading.answer
        };
        let cost = length - saved;
        if more == More::Later && cost / 2 < self.length_read.saturating_sub(saved) && new <= cost / SCOUT_SLOWDOWN {
            if !self.is_worth_reading(input, scouts, insists) {
                return Answer::Unfinished(None);
            }
            if scouts {
                let before = self.scout.as_ref().map(|scout| scout.position);
                if let Some(Answer::Unfinished(stall)) = ask(Task::Scout(&mut self.scout), &mut self.bookmark) {
                    self.wait(stall, self.scout.as_ref().map(|scout| scout.position) != before);
                    return Answer::Unfinished(None);
                }
                (self.scout, self.is_scout_lost, scouts) = (None, true, false);
            }
        } else {
            (self.length_read, self.guesses, self.is_put_off) = (length, 0, false);
        }
        let answer = match ask(Task::Answer(Goal::Prefix), &mut self.bookmark) {
            // An empty sentence is none, so what follows it is the error.
            Some(Answer::Sentence(0)) => ask(Task::Answer(Goal::Whole), &mut self.bookmark),
            answer => answer,
        };
        if let (Some(Answer::Unfinished(stall)), false) = (&answer, scouts) {
            self.stall = *stall;
            self.seen.clear();
        }
        answer.filter(|answer| !matches!(answer, Answer::Sentence(0))).unwrap_or(Answer::Unfinished(None))
    }

    #[inline]
    fn wait(&mut self, stall: Option<Stall>, has_moved: bool) {
        self.stall = stall;
        if has_moved {
            self.seen.clear();
            self.guesses = 0;
        }
    }

    #[inline]
    fn is_worth_reading(&mut self, input: &[u8], scouts: bool, insists: bool) -> bool {
        let mut is_free = insists;
        if let Some(stall) = &mut self.stall {
            // There is only so much news at one place, so a scout may hear all of it.
            is_free |= stall.has_news(input, &mut self.seen) && scouts;
            if !stall.is_opaque() {
                return false;
            }
            if stall.needed.is_some_and(|needed| needed <= input.len()) && self.guesses < MAX_GUESSES {
                (is_free, self.guesses) = (true, self.guesses + 1);
            }
        }
        let cost = input.len() - self.scout.as_ref().map_or(0, |scout| scout.position.offset);
        let spent = if is_free { self.spent } else { self.spent.saturating_add(cost) };
        self.is_put_off = spent > self.earned.saturating_add(ALLOWANCE);
        if !self.is_put_off {
            self.spent = spent;
        }
        !self.is_put_off
    }
}
