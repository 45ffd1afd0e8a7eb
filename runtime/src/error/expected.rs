//! What could have come next at an error, and what the grammar says about that.

use crate::tables::{GrammarTables, Hint, MachineTables, Rule, State};
use crate::token::Token;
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
    pub fn new(grammar: &GrammarTables, tokens: Vec<Token>, place: &mut dyn Place) -> Self {
        let mut named: Vec<_> = tokens.iter().map(|&token| (token, None)).collect();
        // A name stands for its tokens if all of them are expected. That of a rule must also be able to start here.
        for (name, rule, own) in grammar.displayed_sets() {
            let index_of = |token| tokens.iter().position(|&other| other == token);
            let Some(indexes) = own.map(index_of).collect::<Option<Vec<usize>>>() else { continue };
            let adds_a_token = indexes.iter().any(|&index| named[index].1.is_none());
            if adds_a_token && rule.is_none_or(|rule| indexes.iter().any(|&index| place.can_start(rule, tokens[index])))
            {
                indexes.into_iter().for_each(|index| _ = named[index].1.get_or_insert(name));
            }
        }

        let mut innermost = None;
        for &token in tokens.iter().filter(|_| grammar.hints().len() > 0) {
            place.hints(token, &mut |hint, begin| {
                if grammar.hint_starts_with(hint, token) {
                    innermost = innermost.max(Some((begin, Reverse(hint))));
                }
            });
        }
        Expected { tokens: named, help: innermost.map(|(_, Reverse(hint))| grammar.hint_text(hint)) }
    }
}
