//! Sorts conflicts by the one mistake behind many of them. `conflicts` words the result, and `fix` tries changes on it.

mod forks;
pub mod ll;
pub mod lr;
pub mod shared;
mod weights;

pub(super) use forks::ambiguities_among;
pub use forks::{Lookahead, ambiguities, lookaheads};
pub(super) use lr::{clashes, operand_rule};
pub(super) use weights::heaviest;

use crate::ids::{RuleId, StateId, TokenId};

/// The steps that the search for an ambiguity may take for one cause.
pub const STEPS_PER_CAUSE: usize = 100_000;

/// How many conflicts of one cause are looked at, to find the gravest and its shortest example.
pub const MAX_EXAMINED: usize = 6;

/// A cell of the algorithm's own table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cell {
    Lr(StateId, TokenId),
    Ll(RuleId, TokenId),
}
