//! All the reductions that come before one token, in all readings.
//!
//! A reduction pops one symbol at a time, and reductions that arrive at the same node with the same symbols left to pop
//! go on as one. That keeps the work cubic at worst, as in BRNGLR (Scott, Johnstone and Economopoulos, 2007).
//! An empty rule can give a node a new link after a reduction has passed through it. The reduction stays at the node
//! and follows that link too, so the table needs none of that method's right-nulled reductions.

use super::graph::{Link, NodeId, Older};
use super::history::{Histories, History, Rope, Tie};
use crate::tables::{Production, Rule, State, Step};
use crate::token::Token;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter::successors;

type ItemId = usize;
type WayId = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    /// A reduction, with this many symbols still to pop.
    Pop(Production, usize),
    /// The rule has been reduced. This is the link to the node from its goto.
    Goto(Rule),
}

struct Item {
    node: NodeId,
    task: Task,
    /// The item before it at the same node.
    sibling: Option<ItemId>,
    /// For a goto, the link before it from the same node.
    earlier_link: Option<ItemId>,
    last_way: WayId,
    best: Option<Best>,
}

/// How an item came about.
#[derive(Clone, Copy)]
enum Way {
    /// The table says to reduce.
    Start {
        is_choice: bool,
    },
    /// The item popped a link of an earlier level.
    Popped(ItemId, History),
    /// The first item popped the link that the second is.
    PoppedNew(ItemId, ItemId),
    Finished(ItemId),
}

#[derive(Clone, Copy)]
struct Best {
    history: History,
    /// Whether the symbols popped so far can be split in two equally good ways.
    is_tied: bool,
}

pub(super) struct NewNode {
    pub state: State,
    last_link: Option<ItemId>,
}

/// A way to take the token.
#[derive(Clone, Copy)]
pub(super) struct Shift {
    pub from: NodeId,
    pub target: State,
    /// The step, if it is one of several.
    pub choice: Option<Step>,
}

#[derive(Default)]
pub(super) struct Level {
    /// A node's first link leads to one that was there before it.
    pub nodes: Vec<NewNode>,
    pub shifts: Vec<Shift>,
    items: Vec<Item>,
    /// Each with the way before it to the same item.
    ways: Vec<(Way, Option<WayId>)>,
    last_items: [Vec<Option<ItemId>>; 3],
    /// By state.
    node_of: Vec<Option<u32>>,
    unrated: Vec<ItemId>,
}

/// The slot at `index`, which the vector grows to have.
fn slot<T: Clone>(slots: &mut Vec<Option<T>>, index: u32) -> &mut Option<T> {
    if slots.len() <= index as usize {
        slots.resize(index as usize + 1, None);
    }
    &mut slots[index as usize]
}

impl Level {
    /// The work that this level counts against `#[max_work]`.
    #[inline]
    pub fn steps(&self) -> u64 {
        (self.ways.len() + self.shifts.len()) as u64
    }

    /// Reduces from `tops` for as long as it can with `token` next. Returns `false` if that takes over `allowed` steps.
    #[inline]
    pub fn close(&mut self, older: Older, tops: &[NodeId], token: Token, allowed: u64) -> bool {
        self.clear();
        for &top in tops {
            self.start(older, top, older.state(top), token);
        }
        let mut id = 0;
        while let Some(&Item { node, task, .. }) = self.items.get(id) {
            match (task, node) {
                (Task::Pop(production, 0), _) => {
                    self.add(node, Task::Goto(older.grammar.lhs(production)), Way::Finished(id));
                }
                (Task::Pop(production, left), NodeId::New(new)) => {
                    let mut next = self.nodes[new as usize].last_link;
                    while let Some(link) = next {
                        self.add(self.items[link].node, Task::Pop(production, left - 1), Way::PoppedNew(id, link));
                        next = self.items[link].earlier_link;
                    }
                }
                (Task::Pop(production, left), _) => {
                    for Link { target, history } in older.links(node) {
                        self.add(target, Task::Pop(production, left - 1), Way::Popped(id, history));
                    }
                }
                (Task::Goto(rule), _) => self.link(older, id, rule, token),
            }
            if self.steps() > allowed {
                return false;
            }
            id += 1;
        }
        true
    }

    #[inline]
    fn clear(&mut self) {
        while let Some(item) = self.items.pop() {
            *self.last_item(item.node) = None;
        }
        for node in self.nodes.drain(..) {
            self.node_of[node.state.0 as usize] = None;
        }
        self.ways.clear();
        self.shifts.clear();
    }

    #[inline]
    fn last_item(&mut self, node: NodeId) -> &mut Option<ItemId> {
        match node {
            NodeId::Base(index) => slot(&mut self.last_items[0], index),
            NodeId::Kept(index) => slot(&mut self.last_items[1], index),
            NodeId::New(index) => slot(&mut self.last_items[2], index),
        }
    }

    #[inline]
    fn start(&mut self, older: Older, node: NodeId, state: State, token: Token) {
        let mut take = |step, is_choice: bool| {
            let shift = |target| Shift { from: node, target, choice: is_choice.then_some(step) };
            match step {
                Step::Reduce(production) => {
                    self.add(node, Task::Pop(production, older.grammar.len(production)), Way::Start { is_choice });
                }
                Step::Shift(target) => self.shifts.push(shift(target)),
                Step::Accept => self.shifts.push(shift(state)),
                _ => {}
            }
        };
        match older.machine.live_step(state, token, older.recovers) {
            Step::Fork(fork) => older.machine.steps_at(fork, state, token, older.recovers).for_each(|s| take(s, true)),
            step => take(step, false),
        }
    }

    #[inline]
    fn add(&mut self, node: NodeId, task: Task, way: Way) {
        let (sibling, last_way) = (*self.last_item(node), self.ways.len());
        let known = successors(sibling, |&id| self.items[id].sibling).find(|&id| self.items[id].task == task);
        self.ways.push((way, known.map(|id| core::mem::replace(&mut self.items[id].last_way, last_way))));
        if known.is_none() {
            *self.last_item(node) = Some(self.items.len());
            self.items.push(Item { node, task, sibling, earlier_link: None, last_way, best: None });
        }
    }

    /// Makes the item `link` a link of the node that the goto leads to.
    #[inline]
    fn link(&mut self, older: Older, link: ItemId, rule: Rule, token: Token) {
        let target = self.items[link].node;
        let below = if let NodeId::New(new) = target { self.nodes[new as usize].state } else { older.state(target) };
        let (state, unused) = (older.machine.goto(below, rule), self.nodes.len() as u32);
        let new = *slot(&mut self.node_of, state.0).get_or_insert(unused);
        if new == unused {
            self.nodes.push(NewNode { state, last_link: None });
            self.start(older, NodeId::New(new), state, token);
        }
        self.items[link].earlier_link = self.nodes[new as usize].last_link.replace(link);
        let mut next = *self.last_item(NodeId::New(new));
        while let Some(id) = next {
            // A later item will find the link by itself.
            if let (Task::Pop(production, left @ 1..), true) = (self.items[id].task, id < link) {
                self.add(target, Task::Pop(production, left - 1), Way::PoppedNew(id, link));
            }
            next = self.items[id].sibling;
        }
    }

    /// The links of a new node, last first, each with its target.
    #[inline]
    pub fn links(&self, new: usize) -> impl Iterator<Item = (ItemId, NodeId)> {
        successors(self.nodes[new].last_link, |&id| self.items[id].earlier_link).map(|id| (id, self.items[id].node))
    }

    #[inline]
    fn ways(&self, id: ItemId) -> impl Iterator<Item = Way> + Clone {
        successors(Some(self.ways[self.items[id].last_way]), |way| Some(self.ways[way.1?])).map(|(way, _)| way)
    }

    /// The best derivation of a link. No item depends on itself, because no rule derives itself.
    #[inline]
    pub fn history(&mut self, older: Older, histories: &mut Histories, link: ItemId) -> History {
        let mut unrated = core::mem::take(&mut self.unrated);
        unrated.push(link);
        while let Some(&id) = unrated.last() {
            let height = unrated.len();
            if self.items[id].best.is_none() {
                let parts = self.ways(id).flat_map(|way| match way {
                    Way::Start { .. } => [None, None],
                    Way::Popped(rest, _) | Way::Finished(rest) => [Some(rest), None],
                    Way::PoppedNew(rest, link) => [Some(rest), Some(link)],
                });
                unrated.extend(parts.flatten().filter(|&part| self.items[part].best.is_none()));
                if unrated.len() > height {
                    continue;
                }
                self.items[id].best = Some(self.rate(older, histories, id));
            }
            unrated.pop();
        }
        self.unrated = unrated;
        self.best(link).history
    }

    #[inline]
    fn best(&self, id: ItemId) -> Best {
        self.items[id].best.expect("an item is rated after its parts")
    }

    /// The heaviest way wins. Of equals, that whose first symbol has the earlier production, and then the longer text.
    #[inline]
    fn rate(&self, older: Older, histories: &mut Histories, id: ItemId) -> Best {
        let Item { node, task, last_way, .. } = self.items[id];
        if let (Way::Start { is_choice }, Task::Pop(production, _)) = (self.ways[last_way].0, task) {
            let choices = if is_choice { histories.choices.one(Step::Reduce(production)) } else { Rope::default() };
            let (weight, production) = (older.machine.weight(production), Some(production));
            return Best { history: History { weight, choices, ties: Rope::default(), production }, is_tied: false };
        }
        // Each way as what it popped, and the item for the symbols after that.
        let parts = self.ways(id).filter_map(|way| match way {
            Way::Start { .. } => None,
            Way::Popped(rest, first) => Some((first, rest)),
            Way::PoppedNew(rest, link) => Some((self.best(link).history, rest)),
            Way::Finished(rest) => {
                Some((History { production: self.best(rest).history.production, ..History::default() }, rest))
            }
        });
        let weight = |&(first, rest): &(History, ItemId)| first.weight.saturating_add(self.best(rest).history.weight);
        let rank = |way: &(History, ItemId)| {
            (Reverse(weight(way)), way.0.production, Reverse(older.offset(self.items[way.1].node)))
        };
        let winner = parts.clone().min_by_key(rank).expect("an item has a way");
        let (mut ties, mut is_tied) = (Rope::default(), false);
        for (count, (first, rest)) in parts.filter(|way| weight(way) == weight(&winner)).enumerate() {
            let own = histories.ties.join(first.ties, self.best(rest).history.ties);
            ties = histories.ties.join(own, ties);
            is_tied |= count > 0 || self.best(rest).is_tied;
        }
        if let (Task::Goto(rule), true) = (task, is_tied && ties.is_empty()) {
            ties = histories.ties.one(Tie { rule, start: older.offset(node), end: older.taken });
        }
        let rest = self.best(winner.1).history;
        let choices = histories.choices.join(winner.0.choices, rest.choices);
        Best { history: History { weight: weight(&winner), choices, ties, production: rest.production }, is_tied }
    }
}
