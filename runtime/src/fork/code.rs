//! What a probe and the drivers do at a fork. They find it through their machine, so a program whose grammars have
//! no fork neither compiles nor links this module and those that it calls.

use super::{Branches, Forks, Graph, Obstacle, Stack, Tokens};
use crate::interpret::{Interpreter, Progress};
use crate::probe::{Branch, Probe};
use crate::tables::State;
use crate::token::{Lexeme, Token};
use alloc::boxed::Box;

type Visit<'a> = dyn FnMut(State, usize) + 'a;
type Decision = Result<(), (Obstacle, usize)>;

/// Each [`Branch`] has been reduced up to a fork, or already has several readings.
pub(crate) struct ForkCode {
    pub accepts: fn(&mut Probe, &[State], &Branch, Token) -> bool,
    pub states_before: fn(&mut Probe, &[State], &Branch, Token, &mut Visit),
    pub advance: fn(&mut Probe, &[State], &mut Branch, Token) -> bool,
    pub decide: fn(&mut Forks, &mut Probe, &[State], &mut Tokens) -> Decision,
    pub step: fn(&mut Interpreter, Lexeme) -> Progress,
}

impl ForkCode {
    pub const ALL: ForkCode = ForkCode {
        accepts: |probe, stack, branch, token| probe.new_graph().accepts(stack_of(stack, branch), token),
        states_before: |probe, stack, branch, token, visit| {
            probe.new_graph().states_before(stack_of(stack, branch), token, visit);
        },
        advance: Probe::advance_readings,
        decide: |forks, probe, stack, tokens| forks.decide(probe, stack, &[], tokens),
        step: |interpreter, lexeme| interpreter.step_among_forks(lexeme),
    };
}

#[inline]
fn stack_of<'a>(stack: &'a [State], branch: &'a Branch) -> Stack<'a> {
    Stack { lower: &stack[..branch.base], upper: &branch.top, productions: &[] }
}

impl Probe {
    #[inline]
    fn forks(&mut self) -> &mut (Graph, Branches<()>) {
        self.forks.get_or_insert_with(|| Box::new((Graph::new(self.grammar, self.machine), Branches::default())))
    }

    #[inline]
    fn new_graph(&mut self) -> &mut Graph {
        let (recovers, graph) = (self.recovers, &mut self.forks().0);
        graph.start(recovers);
        graph
    }

    #[inline]
    fn advance_readings(&mut self, stack: &[State], branch: &mut Branch, token: Token) -> bool {
        let mut branches = core::mem::take(&mut self.forks().1);
        let (others, was_partial) = (core::mem::take(&mut branch.others), core::mem::take(&mut branch.is_partial));
        let first = core::mem::replace(branch, Branch::of(stack));
        branches.restart([first].into_iter().chain(others).map(|reading| (reading, ())));
        let is_whole = branches.advance(self, stack, token, &mut |(), _| ());
        let is_taken = !branches.open.is_empty();
        for (index, (reading, ())) in branches.open.drain(..).enumerate() {
            if index == 0 {
                *branch = reading;
            } else if !branch.readings().any(|other| other.is_same(&reading, stack)) {
                branch.others.push(reading);
            }
        }
        branch.is_partial = was_partial || !is_whole;
        self.forks().1 = branches;
        is_taken
    }
}
