//! The LR parser: Aho, Lam, Sethi and Ullman, "Compilers", algorithm 4.44.

use super::{Entry, MAX_STEPS, Move, Stack, Stuck, Trace, Tree, token_at};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, StateId, TokenId};
use crate::lr::{Action, Automaton};

/// `entry` is an index into `grammar.entries`. A conflict goes as in yacc.
pub fn shift_reduce(grammar: &Grammar, automaton: &Automaton, entry: usize, input: &[TokenId], steps: bool) -> Trace {
    shift_reduce_choosing(grammar, automaton, entry, input, steps, &[])
}

/// As [`shift_reduce`], but at each conflict it takes the next of `choices`: an index into the cell's actions.
pub fn shift_reduce_choosing(
    grammar: &Grammar,
    automaton: &Automaton,
    entry: usize,
    input: &[TokenId],
    steps: bool,
    mut choices: &[usize],
) -> Trace {
    let mut parser = ShiftReduceTracer { grammar, automaton, trace: Trace::new(input, steps) };
    let mut stack = parser.trace.push(Stack::default(), Entry::State(None, automaton.starts[entry]));
    let (mut position, mut reductions, mut after_shift) = (0, Vec::new(), stack);
    while !parser.trace.gave_up {
        let (state, token) = (parser.state(stack), token_at(input, position));
        let conflict = automaton.is_conflict(state, token);
        let chosen = choices.first().and_then(|&choice| {
            choices = &choices[usize::from(conflict)..];
            automaton.cell(state, token).get(if conflict { choice } else { 0 }).copied()
        });
        let mut record = |action| parser.trace.record(stack, position, action, conflict);
        match chosen.unwrap_or_else(|| automaton.action(state, token)) {
            Action::Shift(target) => {
                record(Move::Shift(target));
                stack = parser.trace.push(stack, Entry::State(Some(Symbol::Token(token)), target));
                (position, after_shift) = (position + 1, stack);
            }
            Action::Reduce(production) => {
                record(Move::Reduce(production));
                reductions.push(production);
                stack = parser.reduce(stack, production);
            }
            Action::Accept => {
                record(Move::Accept);
                parser.trace.tree = Some(Tree::of_reductions(grammar, grammar.entries[entry], reductions));
                break;
            }
            Action::Error => {
                record(Move::Error);
                // What was reduced on the wrong token may have ruled out right ones.
                let tokens = grammar.used_tokens().filter(|&token| token != TokenId::ERROR);
                let expected = tokens.filter(|&token| parser.takes(after_shift, token)).collect();
                parser.trace.errors.push(Stuck { position, expected });
                break;
            }
        }
    }
    parser.trace
}

struct ShiftReduceTracer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    trace: Trace,
}

impl ShiftReduceTracer<'_> {
    fn state(&self, stack: Stack) -> StateId {
        match self.trace.pop(stack) {
            Some((Entry::State(_, state), _)) => state,
            _ => unreachable!("an LR stack holds states, and never loses the first"),
        }
    }

    fn reduce(&mut self, mut stack: Stack, production: ProductionId) -> Stack {
        let production = &self.grammar.productions[production];
        for _ in &production.rhs {
            stack = self.trace.pop(stack).map_or(stack, |(_, below)| below);
        }
        let target = self.automaton.states[self.state(stack)].goto(production.lhs);
        let target = target.expect("the state under a handle has a goto on its rule");
        self.trace.push(stack, Entry::State(Some(Symbol::Rule(production.lhs)), target))
    }

    fn takes(&mut self, mut stack: Stack, token: TokenId) -> bool {
        // A grammar with a cycle can reduce forever.
        for _ in 0..MAX_STEPS {
            match self.automaton.action(self.state(stack), token) {
                Action::Reduce(production) => stack = self.reduce(stack, production),
                action => return action != Action::Error,
            }
        }
        false
    }
}
