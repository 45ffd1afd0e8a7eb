//! The stack machine that the runtime interprets. An LR automaton and a predictive parser both compile to it.
//!
//! The stack holds states. Each but the bottom one was pushed for a symbol, or by [`Step::Enter`].

use crate::ids::{IdVec, ProductionId, RuleId, StateId, TokenId};

#[derive(Clone, Debug)]
pub struct Machine {
    pub states: IdVec<StateId, State>,
    /// The bottom state of each entry point.
    pub starts: Vec<StateId>,
}

#[derive(Clone, Debug)]
pub struct State {
    /// In token order. An explicit [`Step::Error`] comes from `nonassoc`, and overrides `default`.
    pub steps: Vec<(TokenId, Step)>,
    /// For every other token: never a shift. It may delay an error, but not past the next shift.
    pub default: Step,
    /// The steps of each [`Step::Fork`], in token order.
    pub forks: Vec<(TokenId, Vec<Step>)>,
    /// The symbols with `#[help]` that are next: each one's production and position.
    pub helps: Vec<(ProductionId, usize)>,
    /// In rule order.
    pub gotos: Vec<Goto>,
    /// The innermost production that is open while this state is on top; `None` in a bottom state.
    pub open: Option<Frame>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step {
    Shift(StateId),
    /// Pops a state for each symbol, then takes the goto on the production's rule.
    Reduce(ProductionId),
    /// Predicts a rule: pushes its first state, and takes no input.
    Enter(StateId),
    /// Ends a predicted rule: pops the state for its symbol and the one from `Enter`, then takes the goto on it.
    Leave(RuleId),
    /// The stack is a bottom state and the entry point's symbol.
    Accept,
    Error,
    /// Several steps, of which `glr` finds the right one by reading ahead.
    Fork,
}

impl State {
    /// What to do with `token` next: its own step, or else the default.
    pub fn step(&self, token: TokenId) -> Step {
        self.steps.binary_search_by_key(&token.0, |(each, _)| each.0).map_or(self.default, |index| self.steps[index].1)
    }
}

impl Machine {
    pub fn has_forks(&self) -> bool {
        self.states.iter().any(|state| !state.forks.is_empty())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Goto {
    pub rule: RuleId,
    pub target: StateId,
    /// The production that waits in this state while `rule` is open above it; `None` in a bottom state.
    pub parent: Option<Frame>,
    /// Whether something is sure to be left to match between the end of `rule` and the end of `parent`.
    /// Depth is the most frames of one rule that wait like this at one time.
    pub nests: bool,
}

/// An open production of `rule`, which began in the state `height` places down the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frame {
    pub rule: RuleId,
    pub height: u32,
}
