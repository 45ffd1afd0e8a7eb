//! Settles cells with several relations by precedence and `#[prefer]`.
//!
//! Each action of the minimal LR(1) automaton stands for a relation. If the automaton always keeps or always drops the
//! actions of a relation, the table can do the same, and then both accept the same trees.

use super::{Conflict, Relation, Table};
use crate::analysis::Sets;
use crate::grammar::{Grammar, Symbol, last_token};
use crate::ids::{StateId, TokenId};
use crate::lr::{Action, Automaton, Kind};
use crate::set::TokenSet;
use std::collections::BTreeSet;

type Cell = (TokenId, TokenId);

#[derive(Default)]
struct Votes {
    kept: BTreeSet<(Cell, Relation)>,
    dropped: BTreeSet<(Cell, Relation)>,
    /// Whether the automaton has a conflict left, or drops a reduction that the table never sees.
    is_inexpressible: bool,
}

impl Table {
    pub(super) fn resolve(&mut self, grammar: &Grammar) {
        let disputed =
            self.cells.iter().filter(|(_, claims)| claims.len() > 1).map(|(&cell, _)| cell).collect::<Vec<_>>();
        let has_marks =
            !grammar.levels.is_empty() || grammar.productions.iter().any(|production| production.prefer.is_some());
        let automaton = (has_marks && !disputed.is_empty())
            .then(|| Automaton::build(grammar, &Sets::new(grammar), Kind::MinimalLr1));
        let votes = automaton.and_then(Result::ok).map(|automaton| Votes::new(grammar, &automaton)).unwrap_or_default();

        let is_dropped =
            |cell, relation| votes.dropped.contains(&(cell, relation)) && !votes.kept.contains(&(cell, relation));
        let mixed =
            votes.kept.iter().filter(|vote| votes.dropped.contains(vote)).map(|&(cell, _)| cell).collect::<Vec<_>>();
        let is_settled = |&cell: &Cell| {
            !mixed.contains(&cell) && self.cells[&cell].iter().filter(|claim| !is_dropped(cell, claim.0)).count() <= 1
        };
        let (mut settled, mut open): (Vec<Cell>, Vec<Cell>) = disputed.iter().copied().partition(is_settled);
        let drops_elsewhere = votes.dropped.iter().any(|(cell, _)| !disputed.contains(cell));
        if open.is_empty() && (votes.is_inexpressible || drops_elsewhere) {
            std::mem::swap(&mut settled, &mut open);
        }
        for &cell in &settled {
            self.cells.entry(cell).or_default().retain(|claim| !is_dropped(cell, claim.0));
        }
        self.cells = std::mem::take(&mut self.cells).into_iter().filter(|(_, claims)| !claims.is_empty()).collect();
        self.resolved = settled;
        let is_ranked = |cell: Cell| votes.dropped.iter().any(|&(other, _)| other == cell);
        self.conflicts.extend(open.into_iter().map(|cell| Conflict::Cell {
            top: cell.0,
            next: cell.1,
            ranked: is_ranked(cell),
        }));
    }
}

impl Votes {
    fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut votes = Votes { is_inexpressible: !automaton.conflicts.is_empty(), ..Votes::default() };
        for (id, state) in automaton.states.enumerate() {
            let tops = top_tokens(automaton, id);
            for item in automaton.closure(grammar, id) {
                let Some(production) = automaton.items.production(item) else { continue };
                let production = &grammar.productions[production];
                let Some(Symbol::Token(next)) = automaton.items.next(item).filter(|_| !production.recovers()) else {
                    continue;
                };
                let is_kept = automaton.cell(id, next).iter().any(|action| matches!(action, Action::Shift(_)));
                match last_token(&production.rhs[..automaton.items.dot(item)]) {
                    Some(top) => votes.add((top, next), Relation::Equal, is_kept),
                    None => tops.iter().for_each(|top| votes.add((top, next), Relation::Yields, is_kept)),
                }
            }
            for reduction in state.reductions.iter().filter(|each| !grammar.productions[each.production].recovers()) {
                for next in reduction.lookahead.iter().filter(|&next| next != TokenId::ERROR) {
                    let is_kept = automaton.cell(id, next).contains(&Action::Reduce(reduction.production));
                    match last_token(&grammar.productions[reduction.production].rhs) {
                        Some(top) => votes.add((top, next), Relation::Takes, is_kept),
                        None => votes.is_inexpressible |= !is_kept,
                    }
                }
            }
        }
        votes
    }

    fn add(&mut self, cell: Cell, relation: Relation, is_kept: bool) {
        if is_kept { &mut self.kept } else { &mut self.dropped }.insert((cell, relation));
    }
}

/// The tokens that can be the top one on the stack in `state`. At most one rule lies above it.
fn top_tokens(automaton: &Automaton, state: StateId) -> TokenSet {
    let own = |state| match automaton.symbol_before(state) {
        Some(Symbol::Token(token)) => Some(token),
        Some(Symbol::Rule(_)) => None,
        None => Some(TokenId::END),
    };
    match own(state) {
        Some(token) => TokenSet::from_iter([token]),
        None => automaton.predecessors(state).iter().filter_map(|&before| own(before)).collect(),
    }
}
