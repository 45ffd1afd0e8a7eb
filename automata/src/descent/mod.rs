//! The plan of a predictive parser: for each rule, a tree of decisions on the next token.
//!
//! Alternatives share their common prefixes, direct left recursion is a loop, and precedence is climbed
//! (Clarke, "The top-down parsing of expressions", 1986). The macro prints a plan as recursive descent;
//! `machine` turns the same plan into a table.
//!
//! ```text
//! left "+"; left "*";
//! E ::= E "+" E | E "*" E | NUM ;
//!
//! start:  on NUM  take it, reduce
//! again:  on "+"  take it, call E so that it stops at "+", reduce
//!         on "*"  take it, call E so that it stops at "+" and "*", reduce
//!         else    exit
//! ```
//!
//! The operators at which a call stops are its *context*.

mod build;
mod calls;
mod fit;
mod machine;

pub use calls::Calls;
pub use fit::Unfit;
pub use machine::Predictive;

use crate::ids::{IdVec, ProductionId, RuleId, TokenId, id};
use crate::set::TokenSet;
use std::collections::BTreeMap;

id!(PlanNodeId);

#[derive(Clone, Debug)]
pub struct Plan {
    pub nodes: IdVec<PlanNodeId, PlanNode>,
    /// The rules that are called.
    pub rules: BTreeMap<RuleId, RulePlan>,
}

#[derive(Clone, Debug)]
pub struct RulePlan {
    pub start: PlanNodeId,
    pub again: Option<Again>,
    /// The first context stops at no operator. Only the call of an operand has another.
    pub contexts: Vec<Context>,
}

/// The loop of a left recursion.
#[derive(Clone, Copy, Debug)]
pub struct Again {
    /// The rule itself, or the list inside a list with a trailing separator.
    pub rule: RuleId,
    /// Where a finished `rule` is the first symbol matched.
    pub node: PlanNodeId,
}

/// What an operand does at the operators that bind too loosely for it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context {
    pub stop: TokenSet,
    /// By `nonassoc`.
    pub reject: TokenSet,
}

/// A rule to parse, and the index of its context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Goal {
    pub rule: RuleId,
    pub context: usize,
}

/// A point where `matched` symbols of each of `productions` have been matched.
#[derive(Clone, Debug, Default)]
pub struct PlanNode {
    pub matched: usize,
    pub productions: Vec<ProductionId>,
    /// No token is in two of them.
    pub branches: Vec<(TokenSet, Edge)>,
    /// The way on that needs no token.
    pub otherwise: Option<Edge>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Token(TokenId, PlanNodeId),
    Call(Goal, PlanNodeId),
    Reduce(ProductionId),
    /// Leaves the loop.
    Exit,
}

impl PlanNode {
    /// Whether all that is left to do here is to reduce.
    pub fn only_reduces(&self) -> bool {
        self.branches.is_empty() && matches!(self.otherwise, Some(Edge::Reduce(_)))
    }

    /// The branches, and then the way on that needs no token.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.branches.iter().map(|&(_, edge)| edge).chain(self.otherwise)
    }
}

impl Edge {
    /// The node after the symbol; `None` if the edge takes no symbol.
    pub fn next(self) -> Option<PlanNodeId> {
        match self {
            Edge::Token(_, next) | Edge::Call(_, next) => Some(next),
            Edge::Reduce(_) | Edge::Exit => None,
        }
    }
}

impl Goal {
    /// The rule in the context that stops at no operator.
    pub fn of(rule: RuleId) -> Goal {
        Goal { rule, context: 0 }
    }
}
