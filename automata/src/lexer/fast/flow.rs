//! The automaton as structured control flow (after Ramsey, "Beyond Relooper", 2022).
//!
//! A state is written where it is entered, unless an enclosing loop or block already stands for it. That is right for
//! any choice of blocks, and splits the nodes of a cycle with two entries; a good choice only keeps the code small.
//!
//! For `r"[0-9]+(\.[0-9]+)?"`, the first digit leads to a run of digits and then a branch. Without a `.`, it accepts.
//! After one, a digit leads to a second run, and anything else is [`Flow::Slow`]: the match has to give the `.` back.

use super::{Automaton, ByteSet, Choice, Run, SLOW};
use crate::lexer::dfa::{DEAD, START, State};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The most states that are code after one first byte, and in one function.
const MAX_STATES_PER_START: usize = 64;
const MAX_STATES: usize = 192;
/// The most states written out, copies included.
const MAX_NODES: usize = 320;
/// The most bytes compared at once.
const MAX_CHAIN: usize = 16;

#[derive(Clone, Debug)]
pub enum Flow {
    /// Leaves the token to the table form.
    Slow,
    /// The first choice that applies is taken. If none does, the token is left to the table form.
    Accept(Vec<Choice>),
    /// Leaves the block that this state follows.
    Break(State),
    /// Goes round the loop of this state.
    Continue(State),
    Node(Box<FlowNode>),
}

#[derive(Clone, Debug)]
pub struct FlowNode {
    pub state: State,
    /// From here a match may fail arbitrarily far beyond an earlier one. To stay linear, it must not do so twice.
    pub may_overrun: bool,
    pub is_loop: bool,
    pub run: Option<Run>,
    pub branch: Branch,
    /// The blocks around `branch`, innermost first, each with what follows it.
    pub joins: Vec<(State, Flow)>,
}

#[derive(Clone, Debug)]
pub enum Branch {
    /// Takes these bytes; if they are not there, the token is left to the table form.
    Exactly(Vec<u8>, Flow),
    /// Each arm takes a byte.
    OnByte { arms: Vec<(ByteSet, Flow)>, otherwise: Flow },
}

type Edges = Vec<(ByteSet, State)>;

/// Stands for the start, as a state that nothing leads back to.
const ROOT: State = DEAD;

struct Builder<'a> {
    automaton: &'a Automaton,
    edges: BTreeMap<State, Edges>,
    overrunning: BTreeSet<State>,
    /// The states that enclosing loops and blocks stand for, each with the way to get there.
    scope: Vec<(State, Flow)>,
    repeated: Vec<State>,
    nodes: usize,
}

impl Automaton {
    /// The code for a token that starts with one of `first_bytes`, and how many states it has.
    pub fn flow(&self, first_bytes: ByteSet) -> (FlowNode, usize) {
        let mut starts =
            self.edges(START, first_bytes).into_iter().map(|e| (self.dfa.reachable([e.1]), e)).collect::<Vec<_>>();
        starts.sort_by_key(|(states, _)| states.len());
        let (mut edges, mut root) = (BTreeMap::new(), Vec::new());
        for (states, edge) in starts {
            let new = states.iter().copied().filter(|state| !edges.contains_key(state)).collect::<Vec<_>>();
            if states.len() <= MAX_STATES_PER_START && edges.len() + new.len() <= MAX_STATES {
                edges.extend(new.into_iter().map(|state| (state, self.edges(state, !ByteSet::EMPTY))));
                root.push(edge);
            }
        }
        edges.insert(ROOT, root);
        let overrunning = self.overrunning(&edges);
        let mut builder =
            Builder { automaton: self, edges, overrunning, scope: Vec::new(), repeated: Vec::new(), nodes: 0 };
        (builder.node(ROOT), builder.nodes)
    }

    fn edges(&self, state: State, among: ByteSet) -> Edges {
        let mut by_target = BTreeMap::new();
        for (&bytes, &target) in self.columns.iter().zip(self.dfa.row(state)) {
            if target != DEAD && bytes.intersects(among) {
                *by_target.entry(target).or_insert(ByteSet::EMPTY) |= bytes & among;
            }
        }
        by_target.into_iter().map(|(target, bytes)| (bytes, target)).collect::<Vec<_>>()
    }

    /// The states that follow a match, and from which the automaton can go on forever without another.
    fn overrunning(&self, edges: &BTreeMap<State, Edges>) -> BTreeSet<State> {
        let accepts = |state: &&State| self.dfa.label(**state) != 0;
        let targets = |state: &State| edges[state].iter().map(|edge| edge.1);
        let mut endless: BTreeSet<State> = edges.keys().filter(|state| !accepts(state)).copied().collect();
        loop {
            let goes_on = |state: &&State| targets(state).any(|next| endless.contains(&next));
            let left: BTreeSet<State> = endless.iter().filter(goes_on).copied().collect();
            if left.len() == endless.len() {
                return edges.keys().filter(accepts).flat_map(targets).filter(|next| endless.contains(next)).collect();
            }
            endless = left;
        }
    }
}

impl Builder<'_> {
    fn in_scope(&self, state: State) -> Option<&Flow> {
        self.scope.iter().find(|(known, _)| *known == state).map(|(_, flow)| flow)
    }

    fn stop_in(&self, state: State) -> Flow {
        match self.automaton.dfa.label(state) {
            0 | SLOW => Flow::Slow,
            label => Flow::Accept(self.automaton.outcomes[label].clone()),
        }
    }

    fn enter(&mut self, state: State) -> Flow {
        if let Some(jump) = self.in_scope(state).cloned() {
            self.repeated.extend(matches!(jump, Flow::Continue(_)).then_some(state));
            jump
        } else if self.edges[&state].is_empty() {
            self.stop_in(state)
        } else if self.nodes >= MAX_NODES {
            Flow::Slow
        } else {
            Flow::Node(Box::new(self.node(state)))
        }
    }

    /// A state is in scope while its node is built, so this recursion is no deeper than the limit on states.
    fn node(&mut self, state: State) -> FlowNode {
        self.nodes += 1;
        let (own, exits): (Edges, Edges) = self.edges[&state].iter().partition(|&&(_, target)| target == state);
        self.scope.push((state, Flow::Continue(state)));
        let joins = self.joins(state);
        self.scope.extend(joins.iter().rev().map(|&join| (join, Flow::Break(join))));
        let branch = match self.chain(state, &exits) {
            Some((bytes, end)) => Branch::Exactly(bytes, self.enter(end)),
            None => {
                let arms = exits.into_iter().map(|(bytes, target)| (bytes, self.enter(target))).collect::<Vec<_>>();
                Branch::OnByte { arms, otherwise: self.stop_in(state) }
            }
        };
        let after_block = |join: State| {
            self.scope.pop();
            (join, self.enter(join))
        };
        let joins = joins.into_iter().map(after_block).collect::<Vec<_>>();
        self.scope.pop();
        let (may_overrun, is_loop) = (self.overrunning.contains(&state), self.repeated.contains(&state));
        self.repeated.retain(|&other| other != state);
        FlowNode { state, may_overrun, is_loop, run: own.first().map(|&(bytes, _)| Run::new(bytes)), branch, joins }
    }

    /// Two or more bytes that must follow, and the state after them.
    fn chain<'a>(&'a self, mut state: State, mut exits: &'a Edges) -> Option<(Vec<u8>, State)> {
        let mut chain = Vec::new();
        while let &[(bytes, next)] = exits.as_slice()
            && state != ROOT
            && bytes.len() == 1
            && self.automaton.dfa.label(state) == 0
            && (chain.is_empty() || self.in_scope(state).is_none())
            && chain.len() < MAX_CHAIN
        {
            chain.extend(bytes.first());
            (state, exits) = (next, &self.edges[&next]);
        }
        (chain.len() > 1).then_some((chain, state))
    }

    fn successors(&self, state: State) -> impl Iterator<Item = State> {
        self.edges[&state].iter().map(|edge| edge.1).filter(|&next| self.in_scope(next).is_none())
    }

    /// The states beyond `state` where paths meet, in order, except those inside a loop that is yet to be opened.
    fn joins(&self, state: State) -> Vec<State> {
        let (mut postorder, mut seen, mut stack) = (Vec::new(), BTreeSet::new(), vec![(state, self.successors(state))]);
        while let Some((top, successors)) = stack.last_mut() {
            match successors.find(|&next| seen.insert(next)) {
                Some(next) => stack.push((next, self.successors(next))),
                None => {
                    postorder.push(*top);
                    stack.pop();
                }
            }
        }
        let rank: HashMap<State, usize> =
            postorder.iter().rev().enumerate().map(|(rank, &state)| (state, rank)).collect();
        let (mut entrances, mut earliest) = (vec![0; rank.len()], Vec::from_iter(0..rank.len()));
        let links = postorder.iter().flat_map(|&from| self.successors(from).map(move |to| (from, to)));
        let links = links.map(|(from, to)| (rank[&from], rank[&to])).collect::<Vec<_>>();
        links.iter().filter(|(from, to)| from < to).for_each(|&(_, to)| entrances[to] += 1);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(from, to) in &links {
                changed |= earliest[to] < earliest[from];
                earliest[from] = earliest[from].min(earliest[to]);
            }
        }
        let is_join = |state: &State| {
            entrances[rank[state]] > 1 && earliest[rank[state]] == rank[state] && !self.edges[state].is_empty()
        };
        postorder.into_iter().rev().filter(is_join).collect::<Vec<_>>()
    }
}
