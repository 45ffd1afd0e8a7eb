//! LR automata: one construction of item sets, with lookaheads and state splitting on top.
//!
//! `lr0` builds the states, `canonical` and `minimal` split them, `lookahead` says when to reduce,
//! `resolve` settles the cells with several actions, and `loops` finds reductions that would never end.

mod canonical;
mod flow;
mod item;
mod lookahead;
mod loops;
mod lr0;
mod machine;
mod minimal;
mod resolve;
mod witness;

pub use item::{ItemId, Items};
pub use loops::Loop;
pub use minimal::MAX_SPLIT_STEPS;
pub use resolve::{Conflict, Resolved, Verdict};
pub use witness::{Witness, Witnesses};

use crate::algorithm::Algorithm;
use crate::analysis::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, StateId, TokenId};
use crate::set::{IdSet, TokenSet};
use std::sync::OnceLock;

/// Canonical LR(1) stops at this many states.
pub const MAX_CANONICAL_STATES: usize = 20_000;
/// The other constructions stop at this many.
const MAX_STATES: usize = 60_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lr0,
    Slr1,
    Lalr1,
    Lr1,
    MinimalLr1,
}

impl Kind {
    /// The construction that `algorithm` is checked by, if it is an LR one.
    pub fn of(algorithm: Algorithm) -> Option<Kind> {
        match algorithm {
            Algorithm::Lr0 => Some(Kind::Lr0),
            Algorithm::Slr1 => Some(Kind::Slr1),
            Algorithm::Lalr1 => Some(Kind::Lalr1),
            Algorithm::Lr1 => Some(Kind::Lr1),
            Algorithm::MinimalLr1 | Algorithm::Auto | Algorithm::Glr => Some(Kind::MinimalLr1),
            _ => None,
        }
    }
}

/// The construction gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge {
    /// How many states it had made.
    pub states: usize,
}

#[derive(Clone, Debug)]
pub struct Automaton {
    pub kind: Kind,
    pub items: Items,
    /// Numbered as a textbook does: breadth first, and within a state in the order of its items.
    pub states: IdVec<StateId, State>,
    /// The first state of each entry point.
    pub starts: Vec<StateId>,
    /// The cells that still have several actions, by state and token.
    pub conflicts: Vec<Conflict>,
    /// The cells in which precedence or `#[prefer]` ruled out an action, by state and token.
    pub resolved: Vec<Resolved>,
    /// In a yacc file, the states that precedence cuts off. As in Bison, they and their conflicts do not count.
    pub unreachable: IdSet<StateId>,
    /// What it cost to split states, which the size of the result does not show.
    pub split_steps: usize,
    /// How many automata were built to get this one, itself included.
    pub builds: usize,
    loops: Vec<Loop>,
    /// The states in which a default reduction might start a loop.
    may_loop: IdSet<StateId>,
    predecessors: OnceLock<IdVec<StateId, Vec<StateId>>>,
}

/// `shifts` and `reductions` are as they were before any conflict was settled: see [`Automaton::action`].
#[derive(Clone, Debug)]
pub struct State {
    /// The LR(0) and LALR(1) state with the same items.
    pub core: StateId,
    /// In increasing order.
    pub kernel: Vec<ItemId>,
    /// In token order.
    pub shifts: Vec<(TokenId, StateId)>,
    /// In rule order.
    pub gotos: Vec<(RuleId, StateId)>,
    /// In production order.
    pub reductions: Vec<Reduction>,
    /// Whether the input may end here.
    pub accepts: bool,
    /// What can follow the rule of each goto. Empty under LR(0) and SLR(1).
    follows: Vec<TokenSet>,
    /// The choice in each cell that had several actions or would loop, in token order.
    decided: Vec<(TokenId, Action)>,
}

#[derive(Clone, Debug)]
pub struct Reduction {
    pub production: ProductionId,
    pub lookahead: TokenSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Shift(StateId),
    Reduce(ProductionId),
    Accept,
    Error,
}

/// Binary search, written out because it is hot in an unoptimised macro.
macro_rules! search {
    ($pairs:expr, $key:expr) => {{
        let pairs = $pairs.as_slice();
        let (mut low, mut high) = (0, pairs.len());
        while low < high {
            let middle = (low + high) / 2;
            if pairs[middle].0.0 < $key.0 { low = middle + 1 } else { high = middle }
        }
        if low < pairs.len() && pairs[low].0.0 == $key.0 { Some(low) } else { None }
    }};
}

impl State {
    /// The state that shifting `token` leads to.
    pub fn shift(&self, token: TokenId) -> Option<StateId> {
        Some(self.shifts[search!(self.shifts, token)?].1)
    }

    /// GOTO: the state that follows once `rule` is reduced.
    pub fn goto(&self, rule: RuleId) -> Option<StateId> {
        Some(self.gotos[search!(self.gotos, rule)?].1)
    }

    /// The target of the shift or the goto on `symbol`.
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Token(token) => self.shift(token),
            Symbol::Rule(rule) => self.goto(rule),
        }
    }

    /// The gotos, and then the shifts.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let gotos = self.gotos.iter().map(|&(rule, target)| (Symbol::Rule(rule), target));
        gotos.chain(self.shifts.iter().map(|&(token, target)| (Symbol::Token(token), target)))
    }

    /// What can follow `rule` if it begins here. `None` if it cannot begin here, and under LR(0) and SLR(1).
    pub fn follow(&self, rule: RuleId) -> Option<&TokenSet> {
        self.follows.get(search!(self.gotos, rule)?)
    }

    fn goto_index(&self, rule: RuleId) -> usize {
        search!(self.gotos, rule).expect("a state has a goto on each rule that it predicts")
    }

    fn kernel_index(&self, item: ItemId) -> usize {
        self.kernel.binary_search(&item).expect("an item past its first symbol is in the kernel")
    }

    /// The action that takes `token`: a shift, or accepting at the end.
    fn taking(&self, token: TokenId) -> Option<Action> {
        if token.0 == TokenId::END.0 && self.accepts {
            Some(Action::Accept)
        } else {
            self.shift(token).map(Action::Shift)
        }
    }

    fn targets_mut(&mut self) -> impl Iterator<Item = &mut StateId> {
        self.gotos.iter_mut().map(|goto| &mut goto.1).chain(self.shifts.iter_mut().map(|shift| &mut shift.1))
    }
}

impl Automaton {
    /// `sets` is `Sets::new(grammar)`.
    pub fn build(grammar: &Grammar, sets: &Sets, kind: Kind) -> Result<Automaton, TooLarge> {
        Self::build_within(grammar, sets, kind, MAX_SPLIT_STEPS)
    }

    /// As [`build`](Self::build), but minimal LR(1) gives up after `max_split_steps`.
    pub fn build_within(
        grammar: &Grammar,
        sets: &Sets,
        kind: Kind,
        max_split_steps: usize,
    ) -> Result<Automaton, TooLarge> {
        let items = Items::new(grammar);
        let (mut states, split_steps) = (lr0::states(grammar, &items)?, std::cell::Cell::new(0));
        match kind {
            Kind::Lr0 => {
                let all: TokenSet = grammar.used_tokens().collect();
                lookahead::by_rule(grammar, &mut states, |_| &all);
            }
            Kind::Slr1 => lookahead::by_rule(grammar, &mut states, |rule| &sets.follow[rule]),
            Kind::Lalr1 => lookahead::by_state(grammar, sets, &mut states),
            Kind::Lr1 => {
                states = canonical::split(grammar, sets, &items, &states)?;
                lookahead::by_state(grammar, sets, &mut states);
            }
            Kind::MinimalLr1 => {
                lookahead::by_state(grammar, sets, &mut states);
                if let Some(split) = minimal::split(grammar, sets, &items, &states, &split_steps, max_split_steps)? {
                    states = split;
                    lookahead::by_state(grammar, sets, &mut states);
                }
            }
        }
        let (conflicts, resolved) = resolve::all(grammar, &items, &mut states);
        let starts = states.ids().take(grammar.entries.len()).collect::<Vec<_>>();
        let mut automaton = Automaton {
            kind,
            items,
            states,
            starts,
            conflicts,
            resolved,
            unreachable: IdSet::new(),
            split_steps: split_steps.get(),
            builds: 1,
            loops: Vec::new(),
            may_loop: IdSet::new(),
            predecessors: OnceLock::new(),
        };
        #[cfg(feature = "tools")]
        if grammar.notation == crate::notation::Notation::Yacc && !automaton.resolved.is_empty() {
            automaton.set_aside_unreachable();
        }
        loops::cut(grammar, sets, &mut automaton);
        Ok(automaton)
    }

    #[cfg(feature = "tools")]
    fn set_aside_unreachable(&mut self) {
        let (mut reached, mut pending) = (IdSet::from_iter(self.starts.iter().copied()), self.starts.clone());
        while let Some(id) = pending.pop() {
            let state = &self.states[id];
            let is_ruled_out = |token: TokenId| {
                search!(state.decided, token).is_some_and(|at| !matches!(state.decided[at].1, Action::Shift(_)))
            };
            let shifts = state.shifts.iter().filter(|shift| !is_ruled_out(shift.0)).map(|shift| shift.1);
            pending.extend(shifts.chain(state.gotos.iter().map(|goto| goto.1)).filter(|&next| reached.insert(next)));
        }
        self.conflicts.retain(|conflict| reached.contains(conflict.state));
        self.unreachable = self.states.ids().filter(|&id| !reached.contains(id)).collect();
    }

    /// The states, without those that precedence cuts off in a yacc file.
    #[cfg(feature = "tools")]
    pub fn reachable(&self) -> impl Iterator<Item = (StateId, &State)> {
        self.states.enumerate().filter(|&(id, _)| !self.unreachable.contains(id))
    }

    /// What one build costs apart from splitting: about the number of transitions.
    pub fn size(&self) -> usize {
        self.states.iter().map(|state| 4 + state.shifts.len() + state.gotos.len()).sum()
    }

    /// What the parser does. In an unresolved conflict that is yacc's choice: shift, or else the earliest production.
    pub fn action(&self, state: StateId, token: TokenId) -> Action {
        let state = &self.states[state];
        if let Some(index) = search!(state.decided, token) {
            return state.decided[index].1;
        }
        state.taking(token).unwrap_or_else(|| {
            let reduction = state.reductions.iter().find(|reduction| reduction.lookahead.contains(token));
            reduction.map_or(Action::Error, |reduction| Action::Reduce(reduction.production))
        })
    }

    /// A cell of the ACTION table as a textbook prints it: all that precedence and `#[prefer]` leave.
    pub fn cell(&self, state: StateId, token: TokenId) -> Vec<Action> {
        if let Ok(index) = self.conflicts.binary_search_by_key(&(state, token), |cell| (cell.state, cell.token)) {
            let conflict = &self.conflicts[index];
            let shift = self.states[state].taking(token).filter(|_| conflict.shift);
            return shift
                .into_iter()
                .chain(conflict.reductions.iter().copied().map(Action::Reduce))
                .collect::<Vec<_>>();
        }
        let endless = self.loops.iter().find(|endless| (endless.state, endless.token) == (state, token));
        match endless.map_or_else(|| self.action(state, token), |endless| Action::Reduce(endless.production)) {
            Action::Error => Vec::new(),
            action => vec![action],
        }
    }

    /// Whether precedence or `#[prefer]` ruled out an action in this cell.
    pub fn is_resolved(&self, state: StateId, token: TokenId) -> bool {
        self.resolution(state, token).is_some()
    }

    /// How precedence or `#[prefer]` ruled out an action in this cell, if they did.
    pub fn resolution(&self, state: StateId, token: TokenId) -> Option<&Resolved> {
        search!(self.states[state].decided, token)?;
        let index = self.resolved.binary_search_by_key(&(state, token), |cell| (cell.state, cell.token)).ok()?;
        Some(&self.resolved[index])
    }

    /// The actions that a cell had before it was settled.
    pub fn candidates(&self, cell: &Resolved) -> impl Iterator<Item = Action> {
        self.states[cell.state]
            .taking(cell.token)
            .into_iter()
            .chain(cell.reductions.iter().copied().map(Action::Reduce))
    }

    /// The cells in which precedence or `#[prefer]` would have the parser reduce forever.
    pub fn endless(&self) -> impl Iterator<Item = &Loop> {
        self.loops.iter().filter(|endless| endless.is_chosen)
    }

    /// Whether a conflict is left, or was settled in favour of an [`endless`](Self::endless) reduction.
    pub fn has_conflicts(&self) -> bool {
        !self.conflicts.is_empty() || self.endless().next().is_some()
    }

    /// Whether the parser would reduce forever even if it followed every action of a conflict.
    pub fn is_endless_with_forks(&self) -> bool {
        self.endless().any(|endless| !endless.meets_conflict)
    }

    /// Whether the cell still has several actions.
    pub fn is_conflict(&self, state: StateId, token: TokenId) -> bool {
        self.conflicts.binary_search_by_key(&(state, token), |cell| (cell.state, cell.token)).is_ok()
    }

    /// The number of cells with a shift and a reduction, as Bison counts conflicts.
    #[cfg(feature = "tools")]
    pub fn shift_reduce_count(&self) -> usize {
        self.conflicts.iter().filter(|conflict| conflict.shift).count()
    }

    /// The number of reductions beyond the first in each cell, as Bison counts conflicts.
    #[cfg(feature = "tools")]
    pub fn reduce_reduce_count(&self) -> usize {
        self.conflicts.iter().map(|conflict| conflict.reductions.len() - 1).sum()
    }

    /// The kernel, and then the items that it predicts.
    pub fn closure(&self, grammar: &Grammar, state: StateId) -> Vec<ItemId> {
        self.items.closure(grammar, &self.states[state].kernel)
    }

    /// The symbol of every transition to `state`; `None` for a start state.
    pub fn symbol_before(&self, state: StateId) -> Option<Symbol> {
        let item = self.states[state].kernel[0];
        if self.items.dot(item) == 0 { None } else { self.items.next(item.retreated()) }
    }

    /// The states with a transition to `state`.
    pub fn predecessors(&self, state: StateId) -> &[StateId] {
        &self.predecessors.get_or_init(|| predecessors(&self.states))[state]
    }

    /// The lookahead of an item of `state`. Under LR(0) and SLR(1) items have none.
    #[cfg(feature = "tools")]
    pub fn lookahead(&self, state: StateId, item: ItemId) -> Option<TokenSet> {
        if matches!(self.kind, Kind::Lr0 | Kind::Slr1) {
            return None;
        }
        let Some(rule) = self.items.lhs(item) else { return Some(TokenSet::from_iter([TokenId::END])) };
        let mut origins = vec![state];
        for _ in 0..self.items.dot(item) {
            origins = origins.iter().flat_map(|&state| self.predecessors(state)).copied().collect::<Vec<_>>();
            origins.sort_unstable();
            origins.dedup();
        }
        let mut lookahead = TokenSet::new();
        for origin in origins {
            let origin = &self.states[origin];
            lookahead.union_with(&origin.follows[origin.goto_index(rule)]);
        }
        Some(lookahead)
    }
}

fn predecessors(states: &IdVec<StateId, State>) -> IdVec<StateId, Vec<StateId>> {
    let mut predecessors: IdVec<StateId, Vec<StateId>> = IdVec::filled(Vec::new(), states.len());
    for (id, state) in states.enumerate() {
        for &(_, target) in &state.gotos {
            predecessors[target].push(id);
        }
        for &(_, target) in &state.shifts {
            predecessors[target].push(id);
        }
    }
    predecessors
}
