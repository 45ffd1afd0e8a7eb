//! What could have come next at an error, and what the grammar says about that.

use crate::tables::{GrammarTables, Hint, MachineTables, Rule, State};
use crate::token::Token;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

#[derive(Clone, Default)]
pub(crate) struct Expected {
    /// In the order of [`GrammarTables::tokens`], each with the `#[display]` name that stands for it, if any.
    pub tokens: Vec<(Token, Option<&'static str>)>,
    pub help: Option<&'static str>,
}

/// What an engine knows about the place of an error. Each question is for one token that can come next.
pub(crate) trait Place {
    fn can_start(&mut self, rule: Rule, token: Token) -> bool;
    /// The hints whose symbol is next. With each comes a number that is the greater, the later its production began.
    fn hints(&mut self, token: Token, visit: &mut dyn FnMut(Hint, usize));
}

/// A place on a machine. The function gives the states that are on top while a token is next, each with its height.
pub(crate) struct States<F>(pub &'static GrammarTables, pub &'static MachineTables, pub F);

impl<F: FnMut(Token, &mut dyn FnMut(State, usize))> Place for States<F> {
    fn can_start(&mut self, rule: Rule, token: Token) -> bool {
        let (States(_, machine, states), mut found) = (self, false);
        states(token, &mut |state, _| found |= machine.has_goto(state, rule));
        found
    }

    fn hints(&mut self, token: Token, visit: &mut dyn FnMut(Hint, usize)) {
        let States(grammar, machine, states) = self;
        states(token, &mut |state, height| {
            machine.hints(state).for_each(|hint| visit(hint, height.saturating_sub(grammar.hint_place(hint).1)));
        });
    }
}

impl Expected {
    /// For each token of the grammar, whether it passes the test.
    pub fn marks(grammar: &GrammarTables, is_expected: &mut dyn FnMut(Token) -> bool) -> Vec<bool> {
        let mut marks = vec![false; grammar.token_count()];
        grammar.tokens().for_each(|token| marks[token.0 as usize] = is_expected(token));
        marks
    }

    /// `is_expected` has a mark for each token of the grammar.
    pub fn new(grammar: &GrammarTables, is_expected: &[bool], place: &mut dyn Place) -> Self {
        let mut tokens = Vec::with_capacity(is_expected.len());
        tokens.extend(grammar.tokens().filter(|token| is_expected[token.0 as usize]).map(|token| (token, None)));
        let mut names = Vec::new();
        // A name stands for its tokens if all of them are expected. That of a rule must also be able to start here.
        for (set, rule, own) in grammar.displayed_sets() {
            let is_unnamed = |token: Token| names.get(token.0 as usize).is_none_or(Option::is_none);
            if own.clone().all(|token| is_expected[token.0 as usize])
                && own.clone().any(is_unnamed)
                && rule.is_none_or(|rule| own.clone().any(|token| place.can_start(rule, token)))
            {
                names.resize(is_expected.len(), None);
                let name = grammar.set_name(set);
                own.for_each(|token| _ = names[token.0 as usize].get_or_insert(name));
            }
        }
        for (token, name) in &mut tokens {
            *name = names.get(token.0 as usize).copied().flatten();
        }

        let mut innermost = None;
        for &(token, _) in &tokens {
            if !grammar.hints().any(|hint| grammar.hint_starts_with(hint, token)) {
                continue;
            }
            place.hints(token, &mut |hint, begin| {
                if grammar.hint_starts_with(hint, token) {
                    innermost = innermost.max(Some((begin, Reverse(hint))));
                }
            });
        }
        Expected { tokens, help: innermost.map(|(_, Reverse(hint))| grammar.hint_text(hint)) }
    }
}
