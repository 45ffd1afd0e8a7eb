//! The machine's stack, with what must be kept in step with it.

use super::Nesting;
use super::depth::Depth;
use crate::error::{Expected, States};
use crate::probe::{Branch, Probe};
use crate::tables::{GrammarTables, MachineTables, Production, Rule, State, Step, Symbol};
use crate::token::Token;
use alloc::vec;
use alloc::vec::Vec;

const FIRST_CAPACITY: usize = 32;

pub(crate) struct StackMachine {
    pub grammar: &'static GrammarTables,
    pub machine: &'static MachineTables,
    stack: Vec<State>,
    /// What each state was pushed for. [`take`](Self::take) does not keep it up.
    symbols: Vec<Option<Symbol>>,
    probe: Probe,
    depth: Depth,
    scratch: Branch,
}

/// The next thing that happens to a token that is acceptable.
pub(crate) enum Progress {
    Reduced(Production),
    Shifted,
    Accepted,
    /// Nothing, until one of several steps is chosen.
    Forked,
}

impl StackMachine {
    pub fn new(grammar: &'static GrammarTables, machine: &'static MachineTables, entry: usize) -> Self {
        let mut parser = StackMachine {
            grammar,
            machine,
            stack: Vec::with_capacity(FIRST_CAPACITY),
            symbols: Vec::with_capacity(FIRST_CAPACITY),
            probe: Probe::new(grammar, machine),
            depth: Depth::new(grammar, machine),
            scratch: Branch::default(),
        };
        parser.push(machine.start(entry), None);
        parser
    }

    /// From now on, takes also the tokens that lead only to an `error` alternative.
    pub fn allow_recovery(&mut self) {
        self.probe.recovers = true;
    }

    pub fn stack(&self) -> &[State] {
        &self.stack
    }

    pub fn probe_and_stack(&mut self) -> (&mut Probe, &[State]) {
        (&mut self.probe, &self.stack)
    }

    /// What each state of the stack was pushed for, where that is known.
    pub fn symbols(&self) -> &[Option<Symbol>] {
        &self.symbols
    }

    /// Whether `token` can come next.
    pub fn accepts(&mut self, token: Token) -> bool {
        self.probe.accepts(&self.stack, token)
    }

    /// Whether it may accept a token that leads only to an `error` alternative.
    pub fn takes_dead_ends(&self) -> bool {
        self.probe.recovers && self.machine.has_dead_ends()
    }

    /// Whether `token` can come next, and the parse can then end without `error`.
    pub fn accepts_without_error(&mut self, token: Token) -> bool {
        let recovers = core::mem::take(&mut self.probe.recovers);
        let is_accepted = self.accepts(token);
        self.probe.recovers = recovers;
        is_accepted
    }

    /// Whether some reading of `branch` can take `token`.
    pub fn accepts_on(&mut self, branch: &Branch, token: Token) -> bool {
        let mut accepts = |reading: &Branch| match self.probe.step(reading.state(&self.stack), token) {
            Step::Shift(_) => true,
            Step::Error => false,
            _ => self.probe.accepts_on(&self.stack, reading, token),
        };
        accepts(branch) || branch.others.iter().any(accepts)
    }

    /// Takes `token` on a branch of the stack. If it is refused, the branch is of no more use.
    pub fn advance(&mut self, branch: &mut Branch, token: Token) -> bool {
        self.probe.advance(&self.stack, branch, token)
    }

    /// `branch` after `token`, in normal form, if the token is acceptable there.
    pub fn after(&mut self, branch: &Branch, token: Token) -> Option<Branch> {
        if branch.readings().all(|reading| self.machine.step(reading.state(&self.stack), token) == Step::Error) {
            return None;
        }
        self.scratch.reset(branch.base, &branch.top);
        self.scratch.others.extend_from_slice(&branch.others);
        self.probe.advance(&self.stack, &mut self.scratch, token).then(|| {
            self.scratch.normalize(&self.stack);
            self.scratch.clone()
        })
    }

    /// Takes `token` with all its reductions at once, if it is acceptable. Not for a machine with forks, nor
    /// to be mixed with `step`.
    pub fn take(&mut self, token: Token) -> bool {
        self.scratch.reset(self.stack.len(), &[]);
        let is_taken = self.probe.advance(&self.stack, &mut self.scratch, token);
        if is_taken {
            self.truncate(self.scratch.base);
            self.stack.extend_from_slice(&self.scratch.top);
        }
        is_taken
    }

    /// Goes one reduction or shift further with `token`, which is acceptable. `choice` is the step for a fork.
    pub fn step(&mut self, token: Token, choice: Option<Step>) -> Progress {
        loop {
            match choice.unwrap_or_else(|| self.machine.step(self.stack[self.stack.len() - 1], token)) {
                Step::Shift(state) => {
                    self.push(state, Some(Symbol::Token(token)));
                    return Progress::Shifted;
                }
                Step::Reduce(production) => {
                    self.reduce(self.grammar.len(production), self.grammar.lhs(production));
                    return Progress::Reduced(production);
                }
                Step::Enter(state) => self.push(state, None),
                Step::Leave(rule) => self.reduce(2, rule),
                Step::Accept => return Progress::Accepted,
                Step::Fork(_) => return Progress::Forked,
                Step::Error => unreachable!("each token is tried before it is taken"),
            }
        }
    }

    /// Pops `count` states, and pushes the goto on `rule`.
    pub fn reduce(&mut self, count: usize, rule: Rule) {
        let height = self.stack.len() - count;
        self.truncate(height);
        self.push(self.machine.goto(self.stack[height - 1], rule), Some(Symbol::Rule(rule)));
    }

    /// Takes over the stack of another parser. The symbols of its states are not known.
    pub fn replace_stack(&mut self, stack: &[State]) {
        self.truncate(0);
        self.stack.extend_from_slice(stack);
        self.symbols.resize(stack.len(), None);
    }

    /// Pops a state, and returns its symbol.
    pub fn pop(&mut self) -> Option<Symbol> {
        let symbol = self.symbols[self.stack.len() - 1];
        self.truncate(self.stack.len() - 1);
        symbol
    }

    fn push(&mut self, state: State, symbol: Option<Symbol>) {
        self.stack.push(state);
        self.symbols.push(symbol);
    }

    fn truncate(&mut self, height: usize) {
        self.stack.truncate(height);
        self.symbols.truncate(height);
        self.probe.forget_above(height);
        self.depth.forget_above(height);
    }

    /// Whether the input has nested past `max_depth`. Ask after each shift.
    pub fn is_too_deep(&mut self) -> bool {
        self.depth.is_exceeded(&self.stack)
    }

    /// How deeply the input has nested so far.
    pub fn nesting(&self) -> Nesting {
        Nesting { depth: self.depth.greatest() }
    }

    /// The tokens that can come next on `branch` without `error`.
    pub fn expected(&mut self, branch: &Branch) -> Expected {
        let (grammar, recovers) = (self.grammar, core::mem::take(&mut self.probe.recovers));
        let mut marks = vec![false; grammar.token_count()];
        branch.readings().for_each(|reading| self.probe.mark_accepted(&self.stack, reading, &mut marks));
        let states = |token, visit: &mut dyn FnMut(State, usize)| {
            branch.readings().for_each(|reading| self.probe.states_before(&self.stack, reading, token, visit));
        };
        let expected = Expected::new(grammar, &marks, &mut States(grammar, self.machine, states));
        self.probe.recovers = recovers;
        expected
    }
}
