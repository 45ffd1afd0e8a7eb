//! The table-driven predictive parser and its panic mode: Aho, Lam, Sethi and Ullman, "Compilers", 4.4.4 and 4.4.5.

use super::{Entry, Move, Stack, Stuck, Trace, Tree, token_at};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, RuleId, TokenId};
use crate::ll::Table;
use crate::lr::Verdict;
use crate::set::TokenSet;
use std::collections::BTreeSet;

/// Whether panic mode gives up on `rule` at `token`: its cell is empty, and the token can follow the rule.
pub fn is_synch(table: &Table, rule: RuleId, token: TokenId) -> bool {
    table.production(rule, token).is_none() && table.sets.follow[rule].contains(token)
}

/// A conflict goes to the earliest production.
pub fn predictive(
    grammar: &Grammar,
    table: &Table,
    start: RuleId,
    input: &[TokenId],
    steps: bool,
    recover: bool,
) -> Trace {
    let mut parser = PredictiveTracer { grammar, table, trace: Trace::new(input, steps) };
    let conflicts: BTreeSet<_> = table.conflicts.iter().map(|conflict| (conflict.rule, conflict.token)).collect();
    let mut stack = parser.trace.push(Stack::default(), Entry::Symbol(Symbol::Rule(start)));
    let (mut position, mut reductions, mut after_match, mut in_panic) = (0, Vec::new(), stack, false);
    while !parser.trace.gave_up {
        let token = token_at(input, position);
        let (top, below) = parser.trace.pop(stack).map_or((None, stack), |(top, below)| (Some(top), below));
        let (mut action, mut conflict) = (Move::Error, false);
        match top {
            Some(Entry::End(production)) => {
                reductions.push(production);
                stack = below;
                continue;
            }
            Some(Entry::Symbol(Symbol::Token(wanted))) if wanted == token => action = Move::Match(token),
            Some(Entry::Symbol(Symbol::Rule(rule))) => {
                action = table.production(rule, token).map_or(Move::Error, Move::Predict);
                conflict = conflicts.contains(&(rule, token));
            }
            Some(Entry::Operators { rule, within }) => action = parser.climb(rule, within, token),
            None if token == TokenId::END => {
                action = if parser.trace.errors.is_empty() { Move::Accept } else { Move::Finish }
            }
            _ => {}
        }
        if action == Move::Error {
            // Until a token is matched again, it is all one error.
            if !std::mem::replace(&mut in_panic, true) {
                let expected = parser.expected(after_match);
                parser.trace.errors.push(Stuck { position, expected });
            }
            if recover {
                action = parser.panic(top, below, token);
            }
        }
        parser.trace.record(stack, position, action, conflict);
        match action {
            Move::Predict(production) => stack = parser.predict(below, production),
            Move::Climb(production) => stack = parser.open(stack, production, 1),
            Move::Match(_) => (stack, after_match, position, in_panic) = (below, below, position + 1, false),
            Move::Descend | Move::Pop(_) => stack = below,
            Move::Skip => position += 1,
            Move::Accept => {
                parser.trace.tree = Some(Tree::of_reductions(grammar, start, reductions));
                break;
            }
            _ => break,
        }
    }
    parser.trace
}

struct PredictiveTracer<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    trace: Trace,
}

impl PredictiveTracer<'_> {
    fn predict(&mut self, mut stack: Stack, production: ProductionId) -> Stack {
        let rule = self.grammar.productions[production].lhs;
        if self.table.climbed.contains(rule) {
            let within = match self.trace.pop(stack) {
                Some((Entry::End(outer), _)) if self.grammar.productions[outer].lhs == rule => Some(outer),
                _ => None,
            };
            stack = self.trace.push(stack, Entry::Operators { rule, within });
        }
        self.open(stack, production, 0)
    }

    fn open(&mut self, stack: Stack, production: ProductionId, from: usize) -> Stack {
        let stack = self.trace.push(stack, Entry::End(production));
        let symbols = self.grammar.productions[production].rhs[from..].iter().rev();
        symbols.fold(stack, |stack, &symbol| self.trace.push(stack, Entry::Symbol(symbol)))
    }

    /// Chooses as the generated parser does: by level, and else by `#[prefer]`.
    fn climb(&self, rule: RuleId, within: Option<ProductionId>, token: TokenId) -> Move {
        let (grammar, sets) = (self.grammar, &self.table.sets);
        let tails = grammar.productions_of(rule).filter(|(_, production)| {
            production.starts_with_lhs() && sets.counts(production) && sets.can_start(&production.rhs[1..], token)
        });
        let Some((tail, _)) = tails.min_by_key(|(_, production)| production.prefer.is_none()) else {
            return Move::Descend;
        };
        let preferred = |within: ProductionId| grammar.productions[within].prefer.map(|_| Verdict::Reduce);
        match within.and_then(|within| Verdict::of(grammar, within, token).or(preferred(within))) {
            Some(Verdict::Reduce) => Move::Descend,
            Some(Verdict::Neither) => Move::Error,
            Some(Verdict::Shift) | None => Move::Climb(tail),
        }
    }

    fn panic(&self, top: Option<Entry>, below: Stack, token: TokenId) -> Move {
        let is_only = self.trace.entries(below).next().is_none();
        match top {
            Some(Entry::Symbol(symbol @ Symbol::Token(_))) => Move::Pop(symbol),
            Some(Entry::Symbol(symbol)) if token == TokenId::END => Move::Pop(symbol),
            Some(Entry::Symbol(symbol @ Symbol::Rule(rule))) if is_synch(self.table, rule, token) && !is_only => {
                Move::Pop(symbol)
            }
            _ => Move::Skip,
        }
    }

    fn expected(&self, stack: Stack) -> TokenSet {
        let (mut expected, mut forbidden) = (TokenSet::new(), TokenSet::new());
        for entry in self.trace.entries(stack) {
            match entry {
                Entry::Symbol(symbol) => {
                    expected.union_with(&self.table.sets.first_of(&[symbol]));
                    if !self.table.sets.is_nullable(&[symbol]) {
                        return expected;
                    }
                }
                Entry::Operators { rule, within } => {
                    for token in self.grammar.used_tokens() {
                        match self.climb(rule, within, token) {
                            Move::Climb(_) if !forbidden.contains(token) => expected.insert(token),
                            Move::Error => forbidden.insert(token),
                            _ => false,
                        };
                    }
                }
                _ => {}
            }
        }
        expected.insert(TokenId::END);
        expected
    }
}
