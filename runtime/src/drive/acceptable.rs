//! What the table driver's lexer may ask about the parser: which tokens can come next.

use super::Table;
use crate::probe::Probe;
use crate::tables::State;
use crate::token::Token;
use core::cell::Cell;

/// It is passed by value, and so costs nothing until it is asked. A closure would be written to memory for each token.
pub struct Acceptable<'a> {
    judge: Judge<'a>,
    /// The answer for [`Token::ANY_VERBATIM`] is no, or else the judge's.
    may_be_verbatim: bool,
    /// Set by any other question.
    was_asked: Option<&'a Cell<bool>>,
}

enum Judge<'a> {
    /// No state beneath `low_water` has changed since `probe` was last asked.
    Stack {
        table: &'static Table,
        states: &'a [State],
        top: usize,
        state: State,
        probe: &'a mut Probe,
        low_water: &'a Cell<usize>,
    },
    Function(&'a mut dyn FnMut(Token) -> bool),
}

impl<'a> Acceptable<'a> {
    /// `function` must know [`Token::ANY_VERBATIM`].
    #[inline(always)]
    pub(crate) fn by(function: &'a mut dyn FnMut(Token) -> bool) -> Self {
        Acceptable { judge: Judge::Function(function), may_be_verbatim: true, was_asked: None }
    }

    /// `state` is on top, at that index of `states`.
    #[inline(always)]
    pub(super) fn on_stack(
        table: &'static Table,
        (states, top, state): (&'a [State], usize, State),
        probe: &'a mut Probe,
        low_water: &'a Cell<usize>,
    ) -> Self {
        Acceptable {
            judge: Judge::Stack { table, states, top, state, probe, low_water },
            may_be_verbatim: true,
            was_asked: None,
        }
    }

    /// Whether `token` can come next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has(&mut self, token: Token) -> bool {
        if token == Token::ANY_VERBATIM {
            return self.may_be_verbatim
                && match &mut self.judge {
                    Judge::Function(ask) => ask(token),
                    Judge::Stack { table, state, .. } => table.machine.may_precede_verbatim(*state),
                };
        }
        if let Some(was_asked) = self.was_asked {
            was_asked.set(true);
        }
        match &mut self.judge {
            Judge::Function(ask) => ask(token),
            Judge::Stack { table, states, top, state, probe, low_water } => {
                let states = &states[..=*top];
                table.accepts(states, *state, token).unwrap_or_else(|| {
                    probe.forget_above(low_water.replace(states.len()));
                    probe.accepts(states, token)
                })
            }
        }
    }

    /// The same as a closure. That gets a copy, so that only the copy has to be in memory.
    #[inline(always)]
    pub fn as_fn(&mut self) -> impl FnMut(Token) -> bool {
        let mut copy = self.narrowed(true, self.was_asked);
        move |token| copy.has(token)
    }

    /// A copy that may rule out verbatim tokens, and tells `was_asked` of its questions.
    #[inline(always)]
    pub(crate) fn narrowed<'b>(
        &'b mut self,
        may_be_verbatim: bool,
        was_asked: Option<&'b Cell<bool>>,
    ) -> Acceptable<'b> {
        let judge = match &mut self.judge {
            Judge::Stack { table, states, top, state, probe, low_water } => {
                Judge::Stack { table, states, top: *top, state: *state, probe, low_water }
            }
            Judge::Function(ask) => Judge::Function(*ask),
        };
        Acceptable { judge, may_be_verbatim: self.may_be_verbatim && may_be_verbatim, was_asked }
    }
}
