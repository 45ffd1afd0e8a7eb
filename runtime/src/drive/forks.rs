//! How the table driver passes a fork.

use super::Watcher;
use crate::fork::{Forks, Obstacle, buffered};
use crate::probe::Probe;
use crate::tables::{State, Step};
use crate::token::{Lexeme, Token};
use alloc::collections::VecDeque;

type Lex<'a, P> = dyn FnMut(P, &mut dyn FnMut(Token) -> bool) -> Lexeme<P> + 'a;

pub(super) struct HotForks<P> {
    forks: Forks,
    /// The lexemes that were read ahead, with all readings open.
    lexemes: VecDeque<Lexeme<P>>,
}

impl<P: Copy> HotForks<P> {
    #[inline]
    pub fn new(probe: &Probe) -> Self {
        HotForks { forks: Forks::new(probe), lexemes: VecDeque::new() }
    }

    /// Takes the first lexeme that was read ahead, if one is left.
    #[inline(always)]
    pub fn next_lexeme(&mut self) -> Option<Lexeme<P>> {
        self.lexemes.pop_front()
    }

    /// Whether reading ahead has already decided the next fork.
    #[inline]
    pub fn has_choice(&self) -> bool {
        !self.forks.choices.is_empty()
    }

    /// Takes the step for the next fork.
    #[inline]
    pub fn choose(&mut self) -> Option<Step> {
        self.forks.choices.pop_front()
    }

    /// The steps taken so far, unless tokens that were read ahead are left.
    #[inline(always)]
    pub fn settled_work(&self) -> Option<u64> {
        self.lexemes.is_empty().then_some(self.forks.work.spent)
    }

    /// Finds the choices at the fork on top of `stack`. `None` unless exactly one best reading is left.
    ///
    /// Only the tokens within forks are counted here. Where they do not pay for the work, the cold path has to say
    /// whether all tokens do.
    #[inline(never)]
    pub fn read_ahead(
        &mut self,
        probe: &mut Probe,
        stack: &[State],
        next: Lexeme<P>,
        lex: &mut Lex<P>,
        watcher: &mut dyn Watcher,
    ) -> Option<()> {
        let HotForks { forks, lexemes } = self;
        lexemes.push_back(next);
        loop {
            let outcome = (probe.machine.fork_code().decide)(forks, probe, stack, &mut |number, acceptable| {
                buffered(lexemes, number, |from| lex(from, acceptable))
            });
            match outcome {
                Ok(()) if forks.ties.is_empty() => break,
                Err((Obstacle::TooComplex, _)) if forks.work.per_token < u64::MAX && watcher.is_within_limits() => {
                    forks.work.per_token = u64::MAX;
                }
                _ => return None,
            }
        }
        forks.tokens_before += lexemes.len();
        lexemes.pop_front().map(drop)
    }
}
