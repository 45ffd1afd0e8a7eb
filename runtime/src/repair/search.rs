//! CPCT+: the cheapest insertions and deletions, from the error on, after which the parse goes on
//! (Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for LR Parsers", 2020).

use super::scout::Scout;
use super::{CONFIRMING_SHIFTS, Candidate, Move};
use crate::probe::Branch;
use crate::token::{Change, Cursor, Token};
use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::iter::successors;

/// The most that one error may take from the budget.
const MAX_STEPS: isize = 250_000;
/// The most insertions and deletions in a repair.
const MAX_COST: usize = 16;

/// Configurations that are equal have the same future, so only the first is kept.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Configuration {
    position: Cursor,
    /// Nothing is inserted after a deletion: the other order gives the same repair.
    is_after_deletion: bool,
    branch: Branch,
}

impl Configuration {
    #[inline]
    pub fn new(position: Cursor, branch: Branch) -> Self {
        Configuration { position, is_after_deletion: false, branch }
    }
}

struct Reached {
    configuration: Configuration,
    /// The node before, and the move from it.
    origin: Option<(usize, Move)>,
}

struct Search {
    /// In order of cost.
    nodes: Vec<Reached>,
    seen: BTreeSet<Configuration>,
    /// The nodes whose edit is confirmed.
    repairs: Vec<usize>,
}

/// All the repairs of least cost, the likeliest first; none if the steps run out. `kept` tokens are pending.
#[inline]
pub(super) fn cheapest_repairs(scout: &mut Scout, branch: Branch, position: Cursor, kept: usize) -> Vec<Candidate> {
    // A search that fails leaves half, so the errors after it are still repaired.
    let floor = scout.budget.left() - MAX_STEPS.min(scout.budget.left() / 2).max(0);
    let start = Reached { configuration: Configuration::new(position, branch), origin: None };
    let mut search = Search { nodes: vec![start], seen: BTreeSet::new(), repairs: Vec::new() };
    let (mut next, mut cost, mut end_of_cost) = (0, 1, 1);
    while next < end_of_cost && scout.budget.left() > floor {
        search.insert_at(scout, next);
        search.delete_at(scout, next, floor);
        next += 1;
        if next == end_of_cost && search.repairs.is_empty() && cost < MAX_COST {
            (cost, end_of_cost) = (cost + 1, search.nodes.len());
        }
    }
    let mut repairs = core::mem::take(&mut search.repairs);
    repairs.sort_by_cached_key(|&node| search.inventions(scout, node));
    repairs.into_iter().map(|node| search.candidate(node, kept)).collect()
}

impl Search {
    #[inline]
    fn insert_at(&mut self, scout: &mut Scout, node: usize) {
        if self.nodes[node].configuration.is_after_deletion {
            return;
        }
        for token in scout.insertable() {
            let Configuration { position, ref branch, .. } = self.nodes[node].configuration;
            if let Some(branch) = scout.after(branch, token).filter(|branch| !scout.opens_verbatim(branch)) {
                let configuration = Configuration::new(scout.after_edit(position, Change::Insert(token)), branch);
                self.add_edit(scout, configuration, node, Move::Insert(token));
            }
        }
    }

    /// A run of invalid text costs one deletion.
    #[inline]
    fn delete_at(&mut self, scout: &mut Scout, mut node: usize, floor: isize) {
        let Configuration { mut position, branch, .. } = self.nodes[node].configuration.clone();
        let mut lexeme = scout.read(&branch, position);
        while lexeme.token != Token::END && scout.budget.left() > floor {
            position = scout.after_edit(position, Change::Delete(lexeme));
            let configuration = Configuration { position, is_after_deletion: true, branch: branch.clone() };
            let Some(added) = self.add_edit(scout, configuration, node, Move::Delete(lexeme)) else { return };
            let next = scout.read(&branch, position);
            if lexeme.token.is_valid() || next.token.is_valid() {
                return;
            }
            (node, lexeme) = (added, next);
        }
    }

    /// Adds the node after an edit if it is new, and then those after the shifts that follow it, which cost nothing.
    #[inline]
    fn add_edit(&mut self, scout: &mut Scout, configuration: Configuration, from: usize, edit: Move) -> Option<usize> {
        if !self.seen.insert(configuration.clone()) {
            return None;
        }
        let edited = self.nodes.len();
        self.nodes.push(Reached { configuration, origin: Some((from, edit)) });
        for shifts in 0..CONFIRMING_SHIFTS {
            let last = self.nodes.len() - 1;
            let Configuration { position, ref branch, .. } = self.nodes[last].configuration;
            let lexeme = scout.read(branch, position);
            match scout.after(branch, lexeme.token) {
                Some(_) if lexeme.token == Token::END => break,
                Some(branch) => {
                    let configuration = Configuration::new(lexeme.next, branch);
                    self.nodes.push(Reached { configuration, origin: Some((last, Move::Shift(lexeme))) });
                }
                // That the input is cut short as well is another error.
                None if lexeme.token == Token::END && shifts > 0 => break,
                None => return Some(edited),
            }
        }
        self.repairs.push(edited);
        Some(edited)
    }

    /// How many inserted tokens start something new. A stray `end` is likelier than a lost `do` just before it,
    /// though a lost `,` is likelier than a stray item.
    #[inline]
    fn inventions(&self, scout: &Scout, node: usize) -> usize {
        let parser = &scout.interpreter.parser;
        let path = successors(Some(&self.nodes[node]), |node| Some(&self.nodes[node.origin?.0]));
        let insertions = path.filter(|node| matches!(node.origin, Some((_, Move::Insert(_)))));
        let states = insertions.map(|node| node.configuration.branch.state(parser.stack()));
        states.filter(|&state| parser.machine.opens_a_production(state)).count()
    }

    #[inline]
    fn candidate(&self, node: usize, kept: usize) -> Candidate {
        let origins = successors(self.nodes[node].origin, |&(from, _)| self.nodes[from].origin);
        let mut moves: Vec<Move> = origins.map(|(_, step)| step).collect();
        moves.reverse();
        let Configuration { position, branch, .. } = self.nodes[node].configuration.clone();
        Candidate { kept, moves, branch, position }
    }
}
