//! LL and LR tables, cell by cell.

use super::bnf::{Bnf, Production, Rule};
use crate::ids::StateId;
use crate::{ll, lr};
use std::fmt;

/// Which production to choose, by rule and next token.
#[derive(Clone, Debug)]
pub struct LlTable {
    pub(super) bnf: Bnf,
    pub(super) table: ll::Table,
}

impl LlTable {
    /// The grammar that the table belongs to. Repetitions are right-recursive here.
    pub fn bnf(&self) -> &Bnf {
        &self.bnf
    }

    /// Whether there is neither a conflict nor left recursion.
    pub fn is_ll1(&self) -> bool {
        self.table.is_ll1()
    }

    /// What `#[prefer]` leaves in a cell: nothing for a syntax error or an unknown name, several for a conflict.
    pub fn cell(&self, rule: &str, token: &str) -> Vec<Production<'_>> {
        let (Some(rule), Some(token)) = (self.bnf.rule(rule), self.bnf.token(token)) else { return Vec::new() };
        self.table.cell(rule.id, token).into_iter().map(|id| self.bnf.production(id)).collect()
    }

    /// The rule and the token of each cell with several productions.
    pub fn conflicts(&self) -> impl Iterator<Item = (Rule<'_>, &str)> {
        let bnf = &self.bnf;
        self.table.conflicts.iter().map(move |cell| (Rule { bnf, id: cell.rule }, bnf.token_name(cell.token)))
    }
}

/// The ACTION and GOTO tables of a shift-reduce parser.
#[derive(Clone, Debug)]
pub struct LrTable {
    pub(super) bnf: Bnf,
    pub(super) automaton: lr::Automaton,
}

impl LrTable {
    /// The grammar that the table belongs to. Its rules for EBNF have the shape that suits the algorithm.
    pub fn bnf(&self) -> &Bnf {
        &self.bnf
    }

    /// The first state of each of [`Bnf::entries`].
    pub fn starts(&self) -> impl Iterator<Item = State<'_>> {
        self.automaton.starts.iter().map(|&id| self.state(id))
    }

    /// Every state, numbered breadth first, as a textbook does.
    pub fn states(&self) -> impl ExactSizeIterator<Item = State<'_>> {
        self.automaton.states.ids().map(|id| self.state(id))
    }

    /// The state and the token of each cell with several actions.
    pub fn conflicts(&self) -> impl Iterator<Item = (State<'_>, &str)> {
        self.automaton.conflicts.iter().map(|cell| (self.state(cell.state), self.bnf.token_name(cell.token)))
    }

    fn state(&self, id: StateId) -> State<'_> {
        State { table: self, id }
    }
}

/// A row of an [`LrTable`].
#[derive(Clone, Copy)]
pub struct State<'t> {
    table: &'t LrTable,
    id: StateId,
}

/// What a shift-reduce parser may do.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Action<'t> {
    /// Take the token, and go to this state.
    Shift(State<'t>),
    /// Replace this production's symbols with its rule.
    Reduce(Production<'t>),
    /// The input is a sentence.
    Accept,
}

impl<'t> State<'t> {
    /// Its position in [`LrTable::states`].
    pub fn index(self) -> usize {
        self.id.0 as usize
    }

    /// What precedence and `#[prefer]` leave in a cell: nothing for a syntax error or an unknown name, several for a
    /// conflict.
    pub fn actions(self, token: &str) -> Vec<Action<'t>> {
        let LrTable { bnf, automaton } = self.table;
        let cell = bnf.token(token).map(|token| automaton.cell(self.id, token)).unwrap_or_default();
        let public = |action| match action {
            lr::Action::Shift(id) => Some(Action::Shift(self.table.state(id))),
            lr::Action::Reduce(id) => Some(Action::Reduce(bnf.production(id))),
            lr::Action::Accept => Some(Action::Accept),
            lr::Action::Error => None,
        };
        cell.into_iter().filter_map(public).collect()
    }

    /// The state that follows this one once `rule` has been reduced.
    pub fn goto(self, rule: &str) -> Option<State<'t>> {
        let rule = self.table.bnf.rule(rule)?;
        self.table.automaton.states[self.id].goto(rule.id).map(|id| self.table.state(id))
    }
}

impl fmt::Debug for State<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "state {}", self.index())
    }
}
