//! A graph-structured stack (Tomita, 1985): the stacks of all readings, with one node for each state at each place
//! in the input. It stands on the parser's own stack, which it leaves as it is.
//!
//! With `E ::= E "+" E | NUM`, the stack `E + E` forks at another `+`. One reading shifts it, and one reduces first.
//! Both are then in the state after `E "+"`, so they share that node, which has two links:
//!
//! ```text
//! start <- E <- + <- E <- +
//!   ^                     |
//!   '-------- E <---------'
//! ```
//!
//! Of the nodes that the reductions before a token make, only those beneath a shift are kept.

use super::Obstacle;
use super::history::{Histories, History, Offset, Rope, Tie};
use super::level::Level;
use crate::interpret::Depth;
use crate::tables::{GrammarTables, MachineTables, Production, State, Step};
use crate::token::Token;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

/// Far enough from the limit of 32-bit indices for what one level can add.
const MAX_SIZE: usize = 1 << 30;

/// The stack that a graph stands on, in two parts.
#[derive(Clone, Copy)]
pub(crate) struct Stack<'a> {
    pub lower: &'a [State],
    pub upper: &'a [State],
    /// Beside the states, as far as they are known.
    pub productions: &'a [Option<Production>],
}

impl Stack<'_> {
    #[inline]
    pub fn len(self) -> usize {
        self.lower.len() + self.upper.len()
    }

    #[inline]
    fn get(self, index: usize) -> State {
        index.checked_sub(self.lower.len()).map_or_else(|| self.lower[index], |index| self.upper[index])
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NodeId {
    /// A state of the stack, by how many lie above it.
    Base(u32),
    Kept(u32),
    /// One of the level that is being made.
    New(u32),
}

struct StackNode {
    state: State,
    /// The number of the token after it.
    token: u32,
    links: Range<u32>,
    shape: Shape,
}

#[derive(Clone, Copy)]
struct Shape {
    /// Of a short stack with the node on top. Some link leads to a lower node.
    height: usize,
    /// Whether that is the only one.
    is_linear: bool,
}

/// A symbol between two nodes.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub target: NodeId,
    pub history: History,
}

/// What was there before a level.
#[derive(Clone, Copy)]
pub(super) struct Older<'a> {
    pub grammar: &'static GrammarTables,
    pub machine: &'static MachineTables,
    pub recovers: bool,
    /// How many tokens the graph has taken.
    pub taken: usize,
    stack: Stack<'a>,
    nodes: &'a [StackNode],
    links: &'a [Link],
}

impl Older<'_> {
    /// The state of a node that is not `New`.
    #[inline]
    pub fn state(self, node: NodeId) -> State {
        match node {
            NodeId::Base(above) => self.stack.get(self.stack.len() - 1 - above as usize),
            NodeId::Kept(index) => self.nodes[index as usize].state,
            NodeId::New(_) => unreachable!("the level knows its own nodes"),
        }
    }

    /// The links from a node to those beneath it.
    #[inline]
    pub fn links(self, node: NodeId) -> impl Iterator<Item = Link> {
        let (base, kept) = match node {
            NodeId::Base(above) if above as usize + 1 < self.stack.len() => {
                let production = self.stack.productions.get(self.stack.len() - 1 - above as usize).copied().flatten();
                (
                    Some(Link {
                        target: NodeId::Base(above + 1),
                        history: History { production, ..History::default() },
                    }),
                    0..0,
                )
            }
            NodeId::Kept(index) => (None, self.nodes[index as usize].links.clone()),
            _ => (None, 0..0),
        };
        base.into_iter().chain(kept.map(move |index| self.links[index as usize]))
    }

    /// Where in the input the node's symbol ends.
    #[inline]
    pub fn offset(self, node: NodeId) -> Offset {
        match node {
            NodeId::Base(above) => -(above as Offset),
            NodeId::Kept(index) => self.nodes[index as usize].token as Offset,
            NodeId::New(_) => self.taken as Offset,
        }
    }

    #[inline]
    fn shape(self, node: NodeId) -> Shape {
        match node {
            NodeId::Base(above) => Shape { height: self.stack.len() - above as usize, is_linear: true },
            NodeId::Kept(index) => self.nodes[index as usize].shape,
            NodeId::New(_) => unreachable!("the level knows its own nodes"),
        }
    }

    /// The links of a short stack beneath `top`.
    #[inline]
    fn descend(self, top: NodeId) -> impl Iterator<Item = Link> {
        let lowest = move |node| self.links(node).min_by_key(|link| self.shape(link.target).height);
        successors(lowest(top), move |link| lowest(link.target))
    }
}

/// The shape of a node with links to nodes of these shapes. `None` stands for one that is not known yet.
fn shape_above(targets: impl Iterator<Item = Option<Shape>>) -> Shape {
    let (mut height, mut is_linear) = (usize::MAX, true);
    for (count, target) in targets.enumerate() {
        height = height.min(target.map_or(usize::MAX, |shape| shape.height + 1));
        is_linear = count == 0 && target.is_some_and(|shape| shape.is_linear);
    }
    Shape { height, is_linear }
}

#[inline]
fn shapes(older: Older, level: &Level) -> Vec<Shape> {
    let mut shapes: Vec<Shape> = Vec::with_capacity(level.nodes.len());
    for new in 0..level.nodes.len() {
        shapes.push(shape_above(level.links(new).map(|(_, target)| match target {
            NodeId::New(other) => shapes.get(other as usize).copied(),
            _ => Some(older.shape(target)),
        })));
    }
    shapes
}

pub(crate) struct Graph {
    pub grammar: &'static GrammarTables,
    machine: &'static MachineTables,
    recovers: bool,
    taken: usize,
    nodes: Vec<StackNode>,
    links: Vec<Link>,
    /// The nodes that took the last token.
    tops: Vec<NodeId>,
    histories: Histories,
    level: Level,
}

/// A macro, so that it borrows only these fields.
macro_rules! older {
    ($graph:ident, $stack:expr) => {
        Older {
            grammar: $graph.grammar,
            machine: $graph.machine,
            recovers: $graph.recovers,
            taken: $graph.taken,
            stack: $stack,
            nodes: &$graph.nodes,
            links: &$graph.links,
        }
    };
}

impl Graph {
    #[inline]
    pub fn new(grammar: &'static GrammarTables, machine: &'static MachineTables) -> Self {
        let (nodes, links, tops, histories, level) = Default::default();
        Graph { grammar, machine, recovers: false, taken: 0, nodes, links, tops, histories, level }
    }

    /// Starts again with the stack alone. See `Probe::recovers`.
    #[inline]
    pub fn start(&mut self, recovers: bool) {
        (self.recovers, self.taken) = (recovers, 0);
        self.nodes.clear();
        self.links.clear();
        self.histories.choices.clear();
        self.histories.ties.clear();
        self.tops.clear();
        self.tops.push(NodeId::Base(0));
    }

    /// From now on, takes no token that leads only to an `error` alternative.
    #[inline]
    pub fn forbid_recovery(&mut self) {
        self.recovers = false;
    }

    /// Whether some reading can take `token`.
    #[inline]
    pub fn accepts(&mut self, stack: Stack, token: Token) -> bool {
        self.level.close(older!(self, stack), &self.tops, token, u64::MAX);
        !self.level.shifts.is_empty()
    }

    /// Visits the states that are on top of some reading while `token` is next, with their least heights.
    #[inline]
    pub fn states_before(&mut self, stack: Stack, token: Token, visit: &mut dyn FnMut(State, usize)) {
        self.accepts(stack, token);
        let older = older!(self, stack);
        self.tops.iter().for_each(|&top| visit(older.state(top), older.shape(top).height));
        self.level
            .nodes
            .iter()
            .zip(shapes(older, &self.level))
            .for_each(|(node, shape)| visit(node.state, shape.height));
    }

    /// Takes `token` in every reading that can, and says in how many steps. After an obstacle, the graph is as it was.
    #[inline]
    pub fn advance(&mut self, stack: Stack, token: Token, allowed: u64) -> (u64, Result<(), Obstacle>) {
        let size = self.links.len().max(self.histories.choices.len()).max(self.histories.ties.len());
        let allowed = allowed.min(MAX_SIZE.saturating_sub(size) as u64);
        let outcome = if !self.level.close(older!(self, stack), &self.tops, token, allowed) {
            Err(Obstacle::TooComplex)
        } else if self.level.shifts.is_empty() {
            Err(Obstacle::Unexpected)
        } else {
            self.shift(stack);
            Ok(())
        };
        (self.level.steps(), outcome)
    }

    #[inline]
    fn shift(&mut self, stack: Stack) {
        let kept = self.keep_level(stack);
        self.taken += 1;
        self.tops.clear();
        self.level.shifts.sort_by_key(|shift| shift.target);
        for shifts in self.level.shifts.chunk_by(|one, other| one.target == other.target) {
            let first = self.links.len();
            self.links.extend(shifts.iter().map(|shift| {
                let choices = shift.choice.map_or(Rope::default(), |step| self.histories.choices.one(step));
                let target = if let NodeId::New(new) = shift.from { kept[new as usize] } else { shift.from };
                Link { target, history: History { choices, ..History::default() } }
            }));
            let older = older!(self, stack);
            let shape = shape_above(self.links[first..].iter().map(|link| Some(older.shape(link.target))));
            self.tops.push(NodeId::Kept(self.nodes.len() as u32));
            let links = first as u32..self.links.len() as u32;
            self.nodes.push(StackNode { state: shifts[0].target, token: self.taken as u32, links, shape });
        }
    }

    /// Moves the nodes beneath the shifts into the graph, and returns what each node of the level is now.
    #[inline]
    fn keep_level(&mut self, stack: Stack) -> Vec<NodeId> {
        let (older, level) = (older!(self, stack), &mut self.level);
        let shapes = shapes(older, level);
        let mut renamed: Vec<NodeId> = (0..level.nodes.len() as u32).map(NodeId::New).collect();
        let mut order: Vec<usize> = Vec::new();
        let mut keep = |node: NodeId, order: &mut Vec<usize>| {
            let NodeId::New(new) = node else { return node };
            if renamed[new as usize] == node {
                renamed[new as usize] = NodeId::Kept((older.nodes.len() + order.len()) as u32);
                order.push(new as usize);
            }
            renamed[new as usize]
        };
        level.shifts.iter().for_each(|shift| _ = keep(shift.from, &mut order));
        let (mut nodes, mut links) = (Vec::new(), Vec::new());
        while let Some(&new) = order.get(nodes.len()) {
            let first = (older.links.len() + links.len()) as u32;
            for (link, target) in level.links(new).collect::<Vec<_>>() {
                let history = level.history(older, &mut self.histories, link);
                links.push(Link { target: keep(target, &mut order), history });
            }
            let links = first..(older.links.len() + links.len()) as u32;
            nodes.push(StackNode {
                state: level.nodes[new].state,
                token: self.taken as u32,
                links,
                shape: shapes[new],
            });
        }
        self.nodes.append(&mut nodes);
        self.links.append(&mut links);
        renamed
    }

    /// Whether the readings have come down to one stack.
    #[inline]
    pub fn has_one_reading(&self) -> bool {
        matches!(self.tops[..], [NodeId::Kept(top)] if self.nodes[top as usize].shape.is_linear)
    }

    /// The height of a short stack among those of the readings.
    #[inline]
    pub fn least_height(&self, stack: Stack) -> usize {
        self.tops.iter().map(|&top| older!(self, stack).shape(top).height).min().unwrap_or(0)
    }

    /// Whether even the short stack beneath each top is past the depth limit.
    #[inline]
    pub fn is_too_deep(&self, stack: Stack) -> bool {
        let older = older!(self, stack);
        self.tops.iter().all(|&top| {
            let nodes = [top].into_iter().chain(older.descend(top).map(|link| link.target));
            let mut states: Vec<State> = nodes.map(|node| older.state(node)).collect();
            states.reverse();
            Depth::new(self.grammar, self.machine).is_exceeded(&states)
        })
    }

    /// The choices and the ties of the reading that is left, or of one of those that are.
    #[inline]
    pub fn read_out(&mut self, stack: Stack, choices: &mut VecDeque<Step>, ties: &mut Vec<Tie>) {
        let (older, Histories { choices: all_choices, ties: all_ties }) = (older!(self, stack), &mut self.histories);
        let (mut node, mut whole) = (self.tops[0], History::default());
        for Link { target, history } in older.descend(node) {
            if matches!(node, NodeId::Base(_)) {
                break;
            }
            whole.choices = all_choices.join(history.choices, whole.choices);
            whole.ties = all_ties.join(history.ties, whole.ties);
            node = target;
        }
        all_choices.for_each(whole.choices, false, |step| choices.push_back(step));
        all_ties.for_each(whole.ties, true, |tie| ties.push(tie));
    }
}
