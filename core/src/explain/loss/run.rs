//! Runs the parser on a whole text. At a conflict that is left, it follows every action.

use super::{Loss, Sentence, SettledParser};
use crate::ids::{StateId, TokenId};
use crate::lr::Action;
use std::collections::BTreeSet;

/// Bounds a run, since empty rules can make a tree of any size, and conflicts any number of trees.
pub(super) const MAX_MOVES: usize = 2_000;

/// Copying this many states of a stack counts as a move.
const STATES_PER_MOVE: usize = 16;

type Stacks = BTreeSet<Vec<StateId>>;

impl SettledParser<'_> {
    /// `None` if `nonassoc` is what rejects it, or if it takes too many moves to tell.
    pub fn accepts(&self, sentence: &Sentence) -> Option<bool> {
        self.run(sentence, usize::MAX, &mut { MAX_MOVES })
    }

    /// Whether the parser surely rejects the text, not because `nonassoc` asks it to, and no later choice is to blame.
    pub(super) fn confirms(&self, Loss { sentence, position, .. }: &Loss, moves: &mut usize) -> bool {
        self.run(sentence, usize::MAX, moves) == Some(false) && self.run(sentence, position + 1, moves) != Some(true)
    }

    /// As [`accepts`](Self::accepts), but nothing is settled from token number `unsettled` on.
    fn run(&self, sentence: &Sentence, unsettled: usize, moves: &mut usize) -> Option<bool> {
        let mut stacks = Stacks::from([vec![self.automaton.starts[sentence.entry]]]);
        let mut met_nonassoc = false;
        for (position, &token) in sentence.tokens.iter().chain([&TokenId::END]).enumerate() {
            let mut over = |token| self.over(&stacks, token, position < unsettled, &mut met_nonassoc, moves);
            let mut after = over(token)?;
            if let Some(&name) = self.names.get(&token).filter(|_| after.is_empty()) {
                after = over(name)?;
            }
            stacks = after;
        }
        Some(!stacks.is_empty()).filter(|&accepts| accepts || !met_nonassoc)
    }

    /// The stacks once `token` is taken.
    fn over(
        &self,
        stacks: &Stacks,
        token: TokenId,
        is_settled: bool,
        met_nonassoc: &mut bool,
        moves: &mut usize,
    ) -> Option<Stacks> {
        let (mut pending, mut after) = (stacks.clone(), Stacks::new());
        while let Some(stack) = pending.pop_last() {
            *moves = moves.checked_sub(1 + stack.len() / STATES_PER_MOVE)?;
            let top = stack[stack.len() - 1];
            let actions = match self.automaton.resolution(top, token) {
                Some(cell) if !is_settled => self.automaton.candidates(cell).collect(),
                Some(cell) if cell.action == Action::Error => {
                    *met_nonassoc = true;
                    continue;
                }
                _ => self.automaton.cell(top, token),
            };
            for action in actions {
                match action {
                    Action::Shift(target) => _ = after.insert([&stack[..], &[target]].concat()),
                    Action::Reduce(id) => {
                        let production = &self.grammar.productions[id];
                        let mut reduced = stack[..stack.len() - production.rhs.len()].to_vec();
                        reduced.extend(self.automaton.states[reduced[reduced.len() - 1]].goto(production.lhs));
                        pending.insert(reduced);
                    }
                    Action::Accept => _ = after.insert(Vec::new()),
                    Action::Error => {}
                }
            }
        }
        Some(after)
    }
}
