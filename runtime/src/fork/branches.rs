//! A few readings, each with a stack of its own.

use crate::probe::{Branch, Probe};
use crate::tables::{State, Step};
use crate::token::Token;
use alloc::vec::Vec;

const MAX_BRANCHES: usize = 16;
/// For one token. Empty rules can fork without end.
const MAX_FORKS: usize = 32;
/// A fork copies the states that a branch has of its own.
const MAX_OWN_STATES: usize = 256;

/// Each branch has a mark, which tells its owner how it came about.
pub(crate) struct Branches<M> {
    pub open: Vec<(Branch, M)>,
    pending: Vec<(Branch, M)>,
    /// Of readings that have ended, kept for their memory.
    spare: Vec<Branch>,
}

impl<M> Default for Branches<M> {
    #[inline]
    fn default() -> Self {
        Branches { open: Vec::new(), pending: Vec::new(), spare: Vec::new() }
    }
}

impl<M: Copy> Branches<M> {
    /// Replaces the open readings, and keeps their memory.
    pub fn restart(&mut self, branches: impl IntoIterator<Item = (Branch, M)>) {
        self.spare.extend(self.open.drain(..).map(|(branch, _)| branch));
        self.spare.truncate(MAX_BRANCHES);
        self.open.extend(branches);
    }

    /// Takes `token` in every way. `choose` gives the mark after a step at a fork.
    /// Returns `false` if there were too many ways to keep them all.
    #[inline]
    pub fn advance(
        &mut self,
        probe: &mut Probe,
        stack: &[State],
        token: Token,
        choose: &mut dyn FnMut(M, Step) -> M,
    ) -> bool {
        let (grammar, machine) = (probe.grammar, probe.machine);
        let (mut forks, mut is_whole) = (0, true);
        self.pending.extend(self.open.drain(..).rev());
        while let Some((mut branch, mark)) = self.pending.pop() {
            match probe.settle(stack, &mut branch, token).0 {
                Step::Shift(state) => {
                    branch.top.push(state);
                    self.open.push((branch, mark));
                }
                Step::Accept => self.open.push((branch, mark)),
                Step::Fork(_) if forks == MAX_FORKS || branch.top.len() > MAX_OWN_STATES => is_whole = false,
                Step::Fork(fork) => {
                    forks += 1;
                    for step in machine.steps_at(fork, branch.state(stack), token, probe.recovers) {
                        let mut copy = self.spare.pop().unwrap_or_default();
                        copy.reset(branch.base, &branch.top);
                        let mut queue = &mut self.open;
                        if let Step::Reduce(production) = step {
                            copy.reduce(machine, stack, grammar.len(production), grammar.lhs(production));
                            queue = &mut self.pending;
                        } else if let Step::Shift(state) = step {
                            copy.top.push(state);
                        }
                        queue.push((copy, choose(mark, step)));
                    }
                    self.spare.push(branch);
                }
                _ => self.spare.push(branch),
            }
        }
        is_whole &= self.open.len() <= MAX_BRANCHES;
        self.open.truncate(MAX_BRANCHES);
        is_whole
    }

    /// Whether two readings have the same stack, so that no later token can tell them apart.
    #[inline]
    pub fn have_met(&self, stack: &[State]) -> bool {
        let branches = || self.open.iter().map(|(branch, _)| branch);
        branches().enumerate().any(|(index, one)| branches().take(index).any(|other| one.is_same(other, stack)))
    }

    /// Whether some reading has too many states of its own to be copied cheaply.
    #[inline]
    pub fn are_tall(&self) -> bool {
        self.open.iter().any(|(branch, _)| branch.top.len() > MAX_OWN_STATES)
    }
}
