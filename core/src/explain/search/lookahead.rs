//! How many tokens of lookahead would settle a conflict.
//!
//! Each side runs as a nondeterministic parser from the conflict on, over every stack that can lie under it, as in
//! LALR(k). If no string of `k` tokens keeps both alive, `k` tokens are enough.
//!
//! With `S -> A x y | B x z`, `A -> a` and `B -> a`, both sides take the `x` after `a`. Then one expects `y` and the
//! other `z`, so two tokens are enough.

use super::Searcher;
use super::stacks::{Floor, Stacks};
use crate::grammar::Symbol;
use crate::ids::{RuleId, TokenId};
use crate::lr::ItemId;
use crate::set::TokenSet;
use std::collections::HashSet;

/// The most tokens that are tried.
pub const MAX_LOOKAHEAD: usize = 5;
pub(super) const MAX_STEPS: usize = 10_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Run {
    expected: Vec<Symbol>,
    /// The rule that `expected` would finish, and where it began; `None` if that is out of sight.
    finishes: Option<(RuleId, Floor)>,
}

impl Searcher<'_> {
    /// How many tokens tell `sides` apart; `None` if it is more than [`MAX_LOOKAHEAD`], or if `steps` run out.
    pub(super) fn lookahead_needed(
        &self,
        stacks: &mut Stacks,
        sides: &[Vec<ItemId>; 2],
        token: TokenId,
        mut steps: usize,
    ) -> Option<usize> {
        let runs = sides
            .each_ref()
            .map(|items| items.iter().filter_map(|&item| self.run(stacks, Floor::TOP, item, 0)).collect::<Vec<_>>());
        let mut longest = 1;
        self.share(stacks, &runs, token, 1, &mut longest, &mut steps)?;
        Some(longest + 1)
    }

    /// Follows both sides over `token`, which is number `count`, and all that they share after it.
    /// Gives `None` if they share too much to tell.
    fn share(
        &self,
        stacks: &mut Stacks,
        runs: &[Vec<Run>; 2],
        token: TokenId,
        count: usize,
        longest: &mut usize,
        steps: &mut usize,
    ) -> Option<()> {
        if count == MAX_LOOKAHEAD || token == TokenId::END {
            return None;
        }
        *longest = count.max(*longest);
        let sight = MAX_LOOKAHEAD + 1 - count;
        let runs =
            [self.over(stacks, &runs[0], token, sight, steps)?, self.over(stacks, &runs[1], token, sight, steps)?];
        let [first, second] = runs.each_ref().map(|runs| {
            let mut next = TokenSet::new();
            for run in runs {
                next.union_with(&self.sets.first_of(&run.expected));
                if let Some((rule, floor)) = run.finishes.filter(|_| self.sets.is_nullable(&run.expected)) {
                    next.union_with(&stacks.uses(floor, rule).follow);
                }
            }
            next
        });
        first
            .intersection(&second)
            .iter()
            .try_for_each(|next| self.share(stacks, &runs, next, count + 1, longest, steps))
    }

    /// The run of `item` on `floor`, once `taken` more symbols are behind it.
    fn run(&self, stacks: &mut Stacks, floor: Floor, item: ItemId, taken: usize) -> Option<Run> {
        let items = &self.automaton.items;
        let (before, after) = items.rhs(self.grammar, item).split_at(items.dot(item));
        Some(match items.lhs(item) {
            Some(rule) => {
                Run { expected: after[taken..].to_vec(), finishes: Some((rule, stacks.below(floor, before)?)) }
            }
            None => Run { expected: vec![Symbol::Token(TokenId::END)], finishes: None },
        })
    }

    /// What becomes of `runs` after `token`. They keep only enough to see `sight` tokens, so that they are finitely many.
    fn over(
        &self,
        stacks: &mut Stacks,
        runs: &[Run],
        token: TokenId,
        sight: usize,
        steps: &mut usize,
    ) -> Option<Vec<Run>> {
        let (mut pending, mut seen, mut after) = (runs.to_vec(), HashSet::new(), Vec::new());
        while let Some(mut run) = pending.pop() {
            *steps = steps.checked_sub(1)?;
            let mut non_nullable =
                (0..run.expected.len()).filter(|&index| !self.sets.is_nullable(&run.expected[index..=index]));
            if let Some(last) = non_nullable.nth(sight - 1) {
                run.expected.truncate(last + 1);
                run.finishes = None;
            }
            let is_viable = self.sets.can_start(&run.expected, token) || self.sets.is_nullable(&run.expected);
            if !is_viable || !seen.insert(run.clone()) {
                continue;
            }
            match (run.expected.split_first(), run.finishes) {
                (Some((Symbol::Token(_), rest)), finishes) => after.push(Run { expected: rest.to_vec(), finishes }),
                (Some((&Symbol::Rule(rule), rest)), finishes) => {
                    for (_, production) in self.grammar.productions_of(rule) {
                        if self.sets.can_start(&production.rhs, token) {
                            pending.push(Run { expected: [&production.rhs, rest].concat(), finishes });
                        }
                    }
                    pending
                        .extend(self.sets.nullable.contains(rule).then(|| Run { expected: rest.to_vec(), finishes }));
                }
                (None, Some((rule, floor))) => {
                    let uses = stacks.uses(floor, rule);
                    if uses.follow.contains(token) {
                        pending.extend(uses.items.iter().filter_map(|&item| self.run(stacks, floor, item, 1)));
                    }
                }
                (None, None) => {}
            }
        }
        Some(after)
    }
}
