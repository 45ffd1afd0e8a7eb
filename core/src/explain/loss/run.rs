//! Runs the parser on a whole text. At a conflict that is left, it follows every action.

use super::{Loss, Parser};
use crate::ids::{StateId, TokenId};
use crate::lr::Action;
use std::collections::BTreeSet;

/// Bounds a run, since empty rules can make a tree of any size, and conflicts any number of trees.
pub(super) const MAX_MOVES: usize = 2_000;

type Stacks = BTreeSet<Vec<StateId>>;

impl Parser<'_> {
    /// Whether the parser surely rejects the text, not because `nonassoc` asks it to, and no later choice is to blame.
    pub(super) fn confirms(&self, loss: &Loss, moves: &mut usize) -> bool {
        self.accepts(loss, usize::MAX, moves) == Some(false)
            && self.accepts(loss, loss.position + 1, moves) != Some(true)
    }

    /// Nothing is settled from token number `unsettled` on. `None` if `nonassoc` refuses a token, or the moves run out.
    fn accepts(&self, loss: &Loss, unsettled: usize, moves: &mut usize) -> Option<bool> {
        let mut stacks = Stacks::from([vec![self.automaton.starts[loss.entry]]]);
        for (position, &token) in loss.tokens.iter().chain([&TokenId::END]).enumerate() {
            let mut after = self.over(&stacks, token, position < unsettled, moves)?;
            if let Some(&name) = self.names.get(&token).filter(|_| after.is_empty()) {
                after = self.over(&stacks, name, position < unsettled, moves)?;
            }
            stacks = after;
        }
        Some(!stacks.is_empty())
    }

    /// The stacks once `token` is taken.
    fn over(&self, stacks: &Stacks, token: TokenId, is_settled: bool, moves: &mut usize) -> Option<Stacks> {
        let (mut pending, mut after) = (stacks.clone(), Stacks::new());
        while let Some(stack) = pending.pop_last() {
            *moves = moves.checked_sub(1)?;
            let top = stack[stack.len() - 1];
            let actions = match self.automaton.resolution(top, token) {
                Some(cell) if !is_settled => self.automaton.candidates(cell).collect(),
                Some(cell) if cell.action == Action::Error => return None,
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
