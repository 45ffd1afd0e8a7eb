//! Proves that a choice between two operators of one rule loses nothing.
//!
//! Whatever `(a + b) * c` derives, `a + (b * c)` does too, and the other way round. So a text that needs the losing
//! action has another tree with the winning one, as long as the token can only be an operator of that rule here.
//! Most settled cells are of this kind, which keeps the search off ordinary expression grammars.

use super::SettledParser;
use crate::grammar::Symbol;
use crate::ids::RuleId;
use crate::lr::{Action, Resolved};
use crate::set::{RuleSet, TokenSet};
use std::collections::HashMap;

pub(super) struct Operators<'a> {
    parser: &'a SettledParser<'a>,
    /// For each rule that was asked about, the tokens that can follow it without being one of its own operators.
    other_followers: HashMap<RuleId, TokenSet>,
}

impl<'a> Operators<'a> {
    pub fn new(parser: &'a SettledParser<'a>) -> Self {
        Operators { parser, other_followers: HashMap::new() }
    }

    /// Whether every text that needs `loser` in `cell` has another tree with the winner.
    pub fn only_regroup(&mut self, cell: &Resolved, loser: Action) -> bool {
        let SettledParser { grammar, automaton, .. } = self.parser;
        let Some(Symbol::Rule(operand)) = automaton.symbol_before(cell.state) else { return false };
        match (cell.action, loser) {
            (Action::Shift(_), Action::Reduce(lost)) => {
                let followers = self.other_followers.entry(operand);
                !grammar.productions[lost].rhs.is_empty()
                    && !followers.or_insert_with(|| other_followers(self.parser, operand)).contains(cell.token)
            }
            (Action::Reduce(won), Action::Shift(_)) => {
                let (items, ended) = (&automaton.items, automaton.items.last(grammar, won));
                let mut kernel = automaton.states[cell.state].kernel.iter();
                items.dot(ended) > 0
                    && kernel.all(|&item| items.lhs(item) == Some(operand) && (item == ended || items.dot(item) == 1))
            }
            _ => false,
        }
    }
}

fn other_followers(SettledParser { grammar, sets, .. }: &SettledParser, operand: RuleId) -> TokenSet {
    let starts_non_nullable = |rule: RuleId| {
        let (mut seen, mut pending) = (RuleSet::new(), vec![rule]);
        while let Some(rule) = pending.pop() {
            if seen.insert(rule) {
                pending.extend(grammar.productions_of(rule).filter_map(|(_, each)| each.rhs.first()?.rule()));
            }
        }
        !seen.intersects(&sets.nullable)
    };
    // The rules that can end with the operand.
    let mut enders = RuleSet::from_iter([operand]);
    let mut followers = TokenSet::new();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for production in grammar.productions.iter() {
            for (position, symbol) in production.rhs.iter().enumerate() {
                let Symbol::Rule(rule) = *symbol else { continue };
                if enders.contains(rule) {
                    let rest = &production.rhs[position + 1..];
                    // Behind an empty rule, the regrouped tree would not start with the shift.
                    let is_operator = (position, rule, production.lhs) == (0, operand, operand)
                        && rest.first().and_then(|next| next.rule()).is_none_or(starts_non_nullable);
                    if !is_operator {
                        followers.union_with(&sets.first_of(rest));
                    }
                    grew |= sets.is_nullable(rest) && enders.insert(production.lhs);
                }
            }
        }
    }
    followers
}
