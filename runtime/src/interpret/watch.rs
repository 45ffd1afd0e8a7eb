//! What happens at each fork, for the command line's trace.

use super::{Interpreter, Progress};
use crate::fork::{Graph, Stack};
use crate::tables::{State, Step};
use crate::token::Token;
use alloc::vec::Vec;

/// The steps that may go into following the readings that lost.
const MAX_STEPS: u64 = 1 << 22;

/// What becomes of the reading that starts with one step of a fork.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Chosen,
    /// It takes this many tokens, and not the next.
    Ends(usize),
    /// It is still open when the choice is made, so weights or the written order decided.
    Loses,
    /// It was not followed.
    Unknown,
}

impl Interpreter<'_, '_> {
    /// For each fork that the parser passes, the fate of each of its steps. Without `follows`, it only tells the
    /// chosen one.
    #[inline]
    pub fn watch_forks(mut self, follows: bool) -> Vec<Vec<Fate>> {
        let (machine, mut forks) = (self.parser.machine, Vec::new());
        let mut allowed = if follows { MAX_STEPS } else { 0 };
        loop {
            let lexeme = self.peek();
            if !self.accepts(lexeme.token) {
                return forks;
            }
            loop {
                let stack = self.parser.stack();
                let top = stack[stack.len() - 1];
                let fork = if let Step::Fork(fork) = machine.step(top, lexeme.token) { Some(fork) } else { None };
                let before = if fork.is_some() && allowed > 0 { stack.to_vec() } else { Vec::new() };
                allowed = allowed.saturating_sub(before.len() as u64);
                let progress = self.step(lexeme);
                let fate = |step| match (step, &progress) {
                    (Step::Reduce(one), Progress::Reduced(other)) if one == *other => Fate::Chosen,
                    (Step::Shift(_), Progress::Shifted) | (Step::Accept, Progress::Accepted) => Fate::Chosen,
                    _ if before.is_empty() => Fate::Unknown,
                    _ => {
                        let known = self.ahead.iter().flat_map(|ahead| &ahead.lexemes).map(|lexeme| lexeme.token);
                        let later = known.skip(usize::from(!matches!(progress, Progress::Shifted)));
                        self.follow(&before, step, [lexeme.token].into_iter().chain(later), &mut allowed)
                    }
                };
                if let Some(fork) = fork.filter(|_| !matches!(progress, Progress::Forked)) {
                    forks.push(machine.steps_at(fork, top, lexeme.token, true).map(fate).collect());
                }
                match progress {
                    Progress::Reduced(_) => {}
                    Progress::Shifted if !self.parser.is_too_deep() => break,
                    _ => return forks,
                }
            }
            self.position = lexeme.next;
        }
    }

    fn follow(&self, stack: &[State], step: Step, tokens: impl Iterator<Item = Token>, allowed: &mut u64) -> Fate {
        let (grammar, machine) = (self.parser.grammar, self.parser.machine);
        let (lower, top, shifted) = match step {
            Step::Shift(state) => (stack, state, 1),
            Step::Reduce(production) => {
                let lower = &stack[..stack.len() - grammar.len(production)];
                (lower, machine.goto(lower[lower.len() - 1], grammar.lhs(production)), 0)
            }
            _ => return Fate::Loses,
        };
        let (stack, mut graph) = (Stack { lower, upper: &[top], productions: &[] }, Graph::new(grammar, machine));
        graph.start(false);
        for (taken, token) in tokens.enumerate().skip(shifted) {
            let (steps, outcome) = graph.advance(stack, token, *allowed);
            *allowed = allowed.saturating_sub(steps);
            if outcome.is_err() {
                return if *allowed == 0 { Fate::Unknown } else { Fate::Ends(taken) };
            }
        }
        Fate::Loses
    }
}
