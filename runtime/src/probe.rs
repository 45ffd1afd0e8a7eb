//! Tries tokens against a stack, and leaves the stack as it is.
//!
//! One cell does not tell whether a token can come next. With `Term ::= NUM | "(" Sum ")"`, the state after `NUM`
//! reduces on `)` whether or not a bracket is open. So for `1 )`, a probe makes the reductions to `Term` and to `Sum`
//! on a [`Branch`], finds no step for `)` there, and says no. The stack still ends in `NUM`.

use crate::drive::Table;
use crate::fork::{Branches, Graph};
use crate::tables::{GrammarTables, MachineTables, Rule, State, Step};
use crate::token::Token;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// Reductions that go further down the stack than this are remembered.
const STRIDE: usize = 16;

/// A stack that shares its lower part with a real one: that one's first `base` states, then `top`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Branch {
    pub base: usize,
    pub top: Vec<State>,
    /// The other readings, once it has taken a token at a fork. They have none of their own.
    pub others: Vec<Branch>,
    /// Whether there were more readings than it could keep.
    pub is_partial: bool,
}

impl Branch {
    /// The whole of `stack`.
    pub fn of(stack: &[State]) -> Self {
        Branch { base: stack.len(), ..Branch::default() }
    }

    /// This branch and its `others`. Of the first, only `base` and `top` count.
    pub fn readings(&self) -> impl Iterator<Item = &Branch> {
        core::iter::once(self).chain(&self.others)
    }

    /// Makes this one reading: `top` above the first `base` states.
    #[inline]
    pub fn reset(&mut self, base: usize, top: &[State]) {
        self.base = base;
        self.top.clear();
        self.top.extend_from_slice(top);
        if !self.others.is_empty() {
            self.others.clear();
        }
        self.is_partial = false;
    }

    /// The state on top of the first reading.
    #[inline]
    pub fn state(&self, stack: &[State]) -> State {
        match self.top.as_slice() {
            [.., state] => *state,
            [] => stack[self.base - 1],
        }
    }

    /// Makes this the one way to write its stack, so that equal stacks compare equal.
    pub fn normalize(&mut self, stack: &[State]) {
        let shared = self.top.iter().zip(&stack[self.base..]).take_while(|(ours, theirs)| ours == theirs).count();
        self.top.drain(..shared);
        self.base += shared;
        self.others.iter_mut().for_each(|other| other.normalize(stack));
    }

    /// Whether both are the same stack, however they are written.
    pub fn is_same(&self, other: &Branch, stack: &[State]) -> bool {
        let (low, high) = if self.base <= other.base { (self, other) } else { (other, self) };
        low.base + low.top.len() == high.base + high.top.len()
            && low.top.iter().rev().eq(stack[low.base..high.base].iter().chain(&high.top).rev())
    }

    /// Pops `count` states, and pushes the goto on `rule`.
    #[inline]
    pub fn reduce(&mut self, machine: &MachineTables, stack: &[State], count: usize, rule: Rule) -> State {
        self.replace(stack, count, |beneath| machine.goto(beneath, rule))
    }

    #[inline]
    fn replace(&mut self, stack: &[State], count: usize, above: impl Fn(State) -> State) -> State {
        let own = self.top.len();
        if count <= own {
            self.top.truncate(own - count);
        } else {
            self.base -= count - own;
            self.top.clear();
        }
        let state = above(self.state(stack));
        self.top.push(state);
        state
    }
}

/// A branch with one state on top of its base.
type Point = (usize, State);

/// Answers whether a token can come next on one stack, which may change between questions.
///
/// A token can end a right-recursive list, and then trying it reduces the whole list. Shortcuts through such
/// reductions make that amortised constant time. They hold while the states beneath them do, so call
/// [`forget_above`](Self::forget_above) whenever the stack has been popped.
pub struct Probe {
    pub(crate) grammar: &'static GrammarTables,
    pub(crate) machine: &'static MachineTables,
    /// From a point and for a token, a lower point that the reductions pass.
    shortcuts: BTreeMap<(Point, Token), Point>,
    /// No shortcut starts from a greater base.
    highest: usize,
    scratch: Branch,
    /// Made at the first fork.
    pub(crate) forks: Option<Box<(Graph, Branches<()>)>>,
    /// Whether a token is acceptable even if only `error` can finish the parse after it.
    pub(crate) recovers: bool,
    /// The hot path's table, if it has chains of reductions that take one step.
    pub(crate) chains: Option<&'static Table>,
}

impl Probe {
    /// Allocates nothing.
    #[inline]
    pub fn new(grammar: &'static GrammarTables, machine: &'static MachineTables) -> Self {
        let (shortcuts, scratch) = Default::default();
        Probe { grammar, machine, shortcuts, highest: 0, scratch, forks: None, recovers: false, chains: None }
    }

    /// Whether `token` would be shifted or accepted on `stack`, after any reductions.
    #[inline]
    pub fn accepts(&mut self, stack: &[State], token: Token) -> bool {
        match self.step(stack[stack.len() - 1], token) {
            Step::Shift(_) | Step::Accept => true,
            Step::Error => false,
            _ => self.accepts_on(stack, &Branch::of(stack), token),
        }
    }

    /// The machine's step, without a shift that only `error` can follow unless the probe `recovers`.
    #[inline]
    pub(crate) fn step(&self, state: State, token: Token) -> Step {
        self.machine.live_step(state, token, self.recovers)
    }

    /// Since the last question, only the first `low_water` states of the stack are sure to be unchanged.
    #[inline]
    pub fn forget_above(&mut self, low_water: usize) {
        if low_water < self.highest {
            self.forget(low_water);
        }
    }

    #[cold]
    fn forget(&mut self, low_water: usize) {
        while let Some(last) = self.shortcuts.last_entry().filter(|last| last.key().0.0 > low_water) {
            last.remove();
        }
        self.highest = low_water;
    }

    /// As [`accepts`](Self::accepts), on the first reading of `branch`.
    pub(crate) fn accepts_on(&mut self, stack: &[State], branch: &Branch, token: Token) -> bool {
        !self.machine.rules_out(branch.state(stack), token) && self.tries(stack, branch, token)
    }

    /// Marks the tokens that the first reading of `branch` accepts. Most take the same default reductions, so those are
    /// made once for all.
    pub(crate) fn mark_accepted(&mut self, stack: &[State], branch: &Branch, marks: &mut [bool]) {
        let mut shared =
            Branch { base: branch.base, top: Vec::with_capacity(branch.top.len() + 2), ..Branch::default() };
        shared.reset(branch.base, &branch.top);
        let mut waiting = Vec::from_iter(self.grammar.tokens());
        for reductions in 0.. {
            let state = shared.state(stack);
            let row = self.machine.row(state);
            let default = row.default_step();
            // A long list is left to the shortcuts.
            let is_shared = default == Step::Error || (matches!(default, Step::Reduce(_)) && reductions < 2 * STRIDE);
            let mut at = 0;
            while let Some(passed) = waiting[at..].iter().position(|&token| !is_shared || !row.takes_default(token)) {
                at += passed;
                let token = waiting.swap_remove(at);
                marks[token.0 as usize] |=
                    matches!(self.step(state, token), Step::Shift(_)) || self.tries(stack, &shared, token);
            }
            let (Step::Reduce(production), false) = (default, waiting.is_empty()) else { break };
            shared.reduce(self.machine, stack, self.grammar.len(production), self.grammar.lhs(production));
        }
    }

    fn tries(&mut self, stack: &[State], branch: &Branch, token: Token) -> bool {
        let mut copy = core::mem::take(&mut self.scratch);
        copy.reset(branch.base, &branch.top);
        let is_taken = match self.settle(stack, &mut copy, token).0 {
            Step::Shift(_) => true,
            Step::Fork(_) => (self.machine.fork_code().accepts)(self, stack, &copy, token),
            step => step == Step::Accept && token == Token::END,
        };
        self.scratch = copy;
        is_taken
    }

    /// Visits the states that are on top of the first reading of `branch` while `token` is next, with their heights.
    pub(crate) fn states_before(
        &mut self,
        stack: &[State],
        branch: &Branch,
        token: Token,
        visit: &mut dyn FnMut(State, usize),
    ) {
        visit(branch.state(stack), branch.base + branch.top.len());
        let mut copy = core::mem::take(&mut self.scratch);
        copy.reset(branch.base, &branch.top);
        let (step, untouched) = self.settle(stack, &mut copy, token);
        copy.top.iter().zip(copy.base + 1..).skip(untouched).for_each(|(&state, height)| visit(state, height));
        if let Step::Fork(_) = step {
            (self.machine.fork_code().states_before)(self, stack, &copy, token, visit);
        }
        self.scratch = copy;
    }

    /// Reduces `branch` and shifts `token` on it, or accepts. If neither can be done, it is left part of the way.
    #[inline]
    pub(crate) fn advance(&mut self, stack: &[State], branch: &mut Branch, token: Token) -> bool {
        if branch.others.is_empty() {
            match self.settle(stack, branch, token).0 {
                Step::Shift(state) => {
                    branch.top.push(state);
                    return true;
                }
                Step::Fork(_) => {}
                step => return step == Step::Accept && token == Token::END,
            }
        }
        (self.machine.fork_code().advance)(self, stack, branch, token)
    }

    /// Takes every step on `branch` before `token` is shifted, accepted or refused, or meets a fork, and says which.
    /// Also says how many states of the branch's own were left alone.
    pub(crate) fn settle(&mut self, stack: &[State], branch: &mut Branch, token: Token) -> (Step, usize) {
        let (grammar, machine) = (self.grammar, self.machine);
        let mut state = branch.state(stack);
        let mut boundary = branch.base.saturating_sub(STRIDE) / STRIDE * STRIDE;
        let mut trail = Trail::default();
        // More states than the machine has, with no input taken, mean that it would push for ever.
        let limit = branch.top.len() + machine.state_count();
        let mut untouched = branch.top.len();
        let last = loop {
            state = match self.step(state, token) {
                _ if branch.top.len() > limit => break Step::Error,
                Step::Reduce(production) => match self.chains.and_then(|table| table.chain(state, token)) {
                    Some(end) => branch.replace(stack, 1, end),
                    None => branch.reduce(machine, stack, grammar.len(production), grammar.lhs(production)),
                },
                Step::Leave(rule) => branch.reduce(machine, stack, 2, rule),
                Step::Enter(next) => {
                    branch.top.push(next);
                    next
                }
                step => break step,
            };
            untouched = untouched.min(branch.top.len() - 1);
            if branch.base < boundary {
                let point = (branch.base, state);
                trail.pass(point);
                if let Some(&lower) = self.shortcuts.get(&(point, token)) {
                    trail.pass(lower);
                    state = lower.1;
                    (branch.base, branch.top[0]) = lower;
                }
                boundary = branch.base / STRIDE * STRIDE;
            }
        };
        if let Some(lowest) = trail.last {
            for point in trail.kept.into_iter().filter(|&point| point != lowest) {
                self.highest = self.highest.max(point.0);
                self.shortcuts.insert((point, token), lowest);
            }
        }
        (last, untouched)
    }
}

/// The points at which one run of reductions went below a multiple of [`STRIDE`].
/// It keeps the first, second, fourth, eighth…, so that shortcuts take little memory.
#[derive(Default)]
struct Trail {
    passed: usize,
    kept: Vec<Point>,
    last: Option<Point>,
}

impl Trail {
    fn pass(&mut self, point: Point) {
        self.passed += 1;
        if self.passed.is_power_of_two() {
            self.kept.push(point);
        }
        self.last = Some(point);
    }
}
