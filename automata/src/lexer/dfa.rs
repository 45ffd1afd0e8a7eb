//! Deterministic automata, and the subset construction (Rabin and Scott, 1959).
//!
//! A state is the set of NFA nodes that a text can lead to, and its label is the entries that accept there. With `"if"`
//! and `NAME = r"[a-z]+"`:
//!
//! | After | It is in | It accepts |
//! |---|---|---|
//! | `i` | both | `NAME` |
//! | `if` | both | `"if"` and `NAME`, which `rank` then orders |
//! | any other letters | `NAME` | `NAME` |

use super::nfa::{Nfa, NfaNode, NfaNodeId};
use super::{Entry, EntryId};
use crate::diagnostic::Diagnostic;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::Hash;

/// The most states before minimisation. The table form may hold two automata, and numbers their states in 16 bits.
const MAX_STATES: usize = 30_000;
/// The most states times classes.
const MAX_CELLS: usize = 3_000_000;
/// The most visits to NFA nodes.
const MAX_STEPS: usize = 20_000_000;

pub type State = usize;
pub const DEAD: State = 0;
pub const START: State = 1;

#[derive(Clone, Debug)]
pub struct Dfa {
    /// The number of classes.
    pub width: usize,
    /// A row for each state.
    pub targets: Vec<State>,
    /// What each state accepts; 0 is nothing.
    pub labels: Vec<usize>,
}

impl Dfa {
    /// The number of states, [`DEAD`] included.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    #[inline(always)]
    pub fn label(&self, state: State) -> usize {
        self.labels.as_slice()[state]
    }

    #[inline(always)]
    pub fn next(&self, state: State, class: usize) -> State {
        self.targets.as_slice()[state * self.width + class]
    }

    /// The targets of `state`, by class.
    pub fn row(&self, state: State) -> &[State] {
        &self.targets[state * self.width..][..self.width]
    }

    /// The distinct live targets of a state.
    pub fn successors(&self, state: State) -> Vec<State> {
        let (row, mut targets, mut last, mut class) = (self.row(state), Vec::new(), DEAD, 0);
        while class < row.len() {
            if row[class] != DEAD && row[class] != last {
                last = row[class];
                targets.push(last);
            }
            class += 1;
        }
        targets.sort_unstable();
        targets.dedup();
        targets
    }

    /// The states that `roots` lead to, themselves included, nearest first.
    pub fn reachable(&self, roots: impl IntoIterator<Item = State>) -> Vec<State> {
        let (mut seen, mut order, mut done) = (vec![false; self.len()], Vec::new(), 0);
        seen[DEAD] = true;
        order.extend(roots.into_iter().filter(|&root| !std::mem::replace(&mut seen[root], true)));
        while done < order.len() {
            let successors = self.successors(order[done]);
            order.extend(successors.into_iter().filter(|&next| !std::mem::replace(&mut seen[next], true)));
            done += 1;
        }
        order
    }

    /// For each state, the fewest characters that lead from it to a goal.
    pub fn distances(&self, is_goal: impl Fn(State) -> bool) -> Vec<Option<usize>> {
        let mut sources = vec![Vec::new(); self.len()];
        for state in START..self.len() {
            self.successors(state).into_iter().for_each(|target| sources[target].push(state));
        }
        let mut queue = (START..self.len()).filter(|&s| is_goal(s)).map(|s| (s, 0)).collect::<Vec<_>>();
        let (mut distances, mut done) = (vec![None; self.len()], 0);
        while let Some(&(state, distance)) = queue.get(done) {
            if distances[state].is_none() {
                distances[state] = Some(distance);
                queue.extend(sources[state].iter().map(|&source| (source, distance + 1)));
            }
            done += 1;
        }
        distances
    }
}

/// Numbers values in the order in which they are first seen.
pub struct Interner<T> {
    pub items: Vec<T>,
    ids: HashMap<T, usize>,
}

impl<T: Clone + Eq + Hash> Interner<T> {
    /// An interner in which `first` has the number 0.
    pub fn starting_with(first: T) -> Self {
        Interner { items: vec![first.clone()], ids: HashMap::from_iter([(first, 0)]) }
    }

    /// The number of `item`, which is the next one if it is new.
    pub fn intern(&mut self, item: T) -> usize {
        *self.ids.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    /// The nodes of each state, without forks.
    states: Interner<Vec<NfaNodeId>>,
    /// For each node, the last closure that visited it.
    visited: Vec<usize>,
    closures: usize,
    steps: usize,
}

impl Subsets<'_> {
    fn closure(&mut self, seeds: &[NfaNodeId]) -> Vec<NfaNodeId> {
        self.closures += 1;
        let (mut stack, mut nodes) = (seeds.to_vec(), Vec::new());
        while let Some(node) = stack.pop() {
            self.steps += 1;
            if std::mem::replace(&mut self.visited[node], self.closures) != self.closures {
                match &self.nfa.nodes[node] {
                    NfaNode::Fork(branches) => stack.extend_from_slice(branches),
                    _ => nodes.push(node),
                }
            }
        }
        self.steps += 4 * nodes.len();
        nodes.sort_unstable();
        nodes
    }

    /// The entry whose part of the latest states varies most.
    fn culprit(&self) -> EntryId {
        let owner =
            |node: NfaNodeId| self.nfa.owners[self.nfa.owners.partition_point(|&(first, _)| first <= node) - 1].1;
        let mut parts = BTreeMap::<EntryId, HashSet<&[NfaNodeId]>>::new();
        for nodes in self.states.items.iter().rev().take(64) {
            for part in nodes.chunk_by(|&a, &b| owner(a) == owner(b)) {
                parts.entry(owner(part[0])).or_default().insert(part);
            }
        }
        parts.into_iter().max_by_key(|(_, parts)| parts.len()).map_or(EntryId(0), |(entry, _)| entry)
    }
}

/// Returns the automaton and the entries of each label, or else the entry that made it too large.
pub fn determinise(
    nfa: &Nfa,
    classes_of_sets: &[Vec<usize>],
    width: usize,
) -> Result<(Dfa, Vec<Vec<EntryId>>), EntryId> {
    let visited = vec![0; nfa.nodes.len()];
    let mut subsets = Subsets { nfa, states: Interner::starting_with(Vec::new()), visited, closures: 0, steps: 0 };
    // Pushed, not interned: the start is a state of its own even in a lexer without tokens.
    let start = subsets.closure(&nfa.starts);
    subsets.states.items.push(start);
    let mut dfa = Dfa { width, targets: vec![DEAD; width], labels: vec![0] };
    let mut accepted = Interner::starting_with(Vec::new());
    let mut moves: Vec<Vec<NfaNodeId>> = vec![Vec::new(); width];
    while dfa.len() < subsets.states.items.len() {
        let (mut entries, mut classes) = (Vec::new(), Vec::new());
        for &node in &subsets.states.items[dfa.len()] {
            match nfa.nodes[node] {
                NfaNode::Char { set, next } => {
                    subsets.steps += classes_of_sets[set].len();
                    for &class in &classes_of_sets[set] {
                        if moves[class].is_empty() {
                            classes.push(class);
                        }
                        moves[class].push(next);
                    }
                }
                NfaNode::Accept(entry) => entries.push(entry),
                NfaNode::Fork(_) => {}
            }
        }
        let row = dfa.targets.len();
        dfa.targets.resize(row + width, DEAD);
        dfa.labels.push(accepted.intern(entries));
        // Most classes of a state move alike, as the letters of a name do.
        let (mut last_seeds, mut last_target) = (Vec::new(), DEAD);
        for class in classes {
            if moves[class] != last_seeds {
                let nodes = subsets.closure(&moves[class]);
                last_target = subsets.states.intern(nodes);
                std::mem::swap(&mut last_seeds, &mut moves[class]);
            }
            moves[class].clear();
            dfa.targets[row + class] = last_target;
            let states = subsets.states.items.len();
            if states > MAX_STATES || states * width > MAX_CELLS || subsets.steps > MAX_STEPS {
                return Err(subsets.culprit());
            }
        }
    }
    Ok((dfa, accepted.items))
}

pub(super) fn too_large(entry: &Entry) -> Diagnostic {
    Diagnostic::error(entry.place, format!("`{}` makes the lexer's automaton too large", entry.name))
        .note(format!(
            "it may have {MAX_STATES} states and {MAX_CELLS} transitions, and take {MAX_STEPS} steps to build"
        ))
        .help("match a simpler pattern, and check the rest in the token's conversion or in a scanner (`then`)")
}
