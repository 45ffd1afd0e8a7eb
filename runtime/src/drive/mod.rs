//! What generated parsers are made of: the drivers that feed their actions, and what they do when one stops.

mod acceptable;
mod action;
mod checkpoints;
mod descent;
mod external;
mod failures;
mod forks;
mod frame;
mod head_start;
mod language;
mod recognize;
mod replay;
mod spans;
mod table;
mod values;

pub use acceptable::Acceptable;
pub use action::{
    Argument, Borrowed, Message, apply, items_of, report, result_of, text_or_none, typed, unreachable, variable,
};
pub(crate) use checkpoints::Checkpoint;
pub use descent::{Guard, Guided, Nested, NextToken};
pub use external::{External, Item};
pub use failures::{Failures, Reason};
pub(crate) use frame::Bookmark;
pub use head_start::HeadStart;
pub use language::Language;
pub(crate) use language::disagreement;
pub use recognize::{Recognition, Recognize, Recognizer};
pub use replay::Replay;
pub use spans::{Spans, between};
pub use table::{Table, TableDriver, Watcher};
pub use values::{drop_last, make_room, map_list, push, push_in_room, take_last};

use crate::event::Shifted;
use crate::tables::{Production, Rule, Symbol};
use crate::{ParseError, Span};

/// What a reduction does to a driver's states. Each production makes its own call, so that the arguments are constants.
pub trait Gotos {
    /// Pops `length` states, and takes the goto on `rule`.
    fn on_rule(&mut self, length: usize, rule: Rule);
    /// The same, for a rule whose goto is this cell of the dense table in every state.
    fn by_cell(&mut self, length: usize, cell: u32);
    /// The production has an effect. Returns whether it is for the caller to run.
    fn on_effect(&mut self) -> bool;
}

/// For a driver that keeps no states.
impl Gotos for () {
    #[inline]
    fn on_rule(&mut self, _: usize, _: Rule) {}
    #[inline]
    fn by_cell(&mut self, _: usize, _: u32) {}
    /// The interpreter has run it.
    #[inline]
    fn on_effect(&mut self) -> bool {
        false
    }
}

/// What only recovery does to the values.
pub enum Recovery {
    Discard(Symbol),
    Error(ParseError, Span),
}

/// Runs a parse, and reports its steps in post-order. `values` is the generated parser's typed stacks.
///
/// The steps are closures, because only inside one function can rustc infer the type of a group with actions.
pub trait Driver {
    type Gotos<'s>: Gotos;

    /// `None` from any step or from this means failure.
    fn drive<V>(
        self,
        values: &mut V,
        shift: impl FnMut(&mut V, Shifted) -> Option<()>,
        reduce: impl FnMut(&mut V, Production, &mut Self::Gotos<'_>) -> Option<()>,
        recover: impl FnMut(&mut V, Recovery),
    ) -> Option<()>;
}
