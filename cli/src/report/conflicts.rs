//! The explanations of conflicts, and which cell of a table leads to which.

use super::store::Store;
use super::text;
use crate::load::Loaded;
use crate::model::classes::{self, Verdict};
use crate::model::tables::{Table, Tables};
use crate::model::words;
use maud::{Markup, html};
use sentential_core::check::{Checked, Failure, check};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::explain::{self, Cell, Listing, Report};
use sentential_core::ids::{Id, IdVec, ProductionId, RuleId, StateId, TokenId};
use sentential_core::lr::Automaton;
use sentential_core::precedence;
use std::collections::BTreeMap;

/// With more explanations, one is shown at a time.
const MAX_AT_ONCE: usize = 40;
/// More choices of `glr` start folded, as they are not errors.
const MAX_CHOICES_OPEN: usize = 5;
const MAX_CELLS_NAMED: usize = 12;
/// With more states, or productions, a table that would be folded is left out.
const MAX_FOLDED_STATES: usize = 5_000;
const MAX_FOLDED_PRODUCTIONS: usize = 1_500;

/// The index of a row's state, rule or token, and the token of a column.
type Position = (usize, TokenId);

enum Wording {
    Full(Diagnostic),
    Line(String),
}

struct Explanation {
    wording: Wording,
    cells: Vec<Position>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The algorithm's own table, the LL(1) table, or the first LR one.
    Main,
    Folded,
    /// It is too large to have beside the main ones.
    LeftOut,
}

pub struct Explained<'a> {
    pub tables: &'a Tables,
    pub role: Role,
    /// The numbers that the page gives its productions.
    pub numbers: IdVec<ProductionId, u32>,
    explanations: Vec<Explanation>,
    by_cell: BTreeMap<Position, usize>,
}

impl<'a> Explained<'a> {
    /// Each table with its explanations, and the other messages under the algorithm of the first.
    pub fn all(
        loaded: &Loaded,
        main: &'a [Tables],
        others: &'a [Tables],
        store: &Store,
    ) -> (Vec<Self>, Vec<Diagnostic>) {
        let surface = &loaded.surface;
        let mut own = Vec::new();
        let mut keep = |checked: &Checked| {
            own = explain::conflicts(surface, checked, Listing::ByCause);
            (!own.is_empty() || checked.operators.is_some()).then(Vec::new)
        };
        let (_, messages) = explain::diagnose_with(surface, main[0].algorithm, &mut keep);
        let other = |tables: &'a Tables| {
            // Searching a large grammar for examples is slow, and nobody asked about this class.
            let reports = match (tables.has_conflicts() && !store.is_large).then(|| check(surface, tables.algorithm)) {
                Some(Err(Failure::Conflicts(checked))) => explain::conflicts(surface, &checked, Listing::ByCause),
                _ => Vec::new(),
            };
            Explained::new(tables, Role::Main, reports, store)
        };
        let folded = |tables: &'a Tables| {
            let fits = tables.automaton().is_none_or(|automaton| automaton.states.len() <= MAX_FOLDED_STATES)
                && tables.grammar.productions.len() <= MAX_FOLDED_PRODUCTIONS;
            Explained::new(tables, if fits { Role::Folded } else { Role::LeftOut }, Vec::new(), store)
        };
        let first = Explained::new(&main[0], Role::Main, own, store);
        ([first].into_iter().chain(main[1..].iter().map(other)).chain(others.iter().map(folded)).collect(), messages)
    }

    /// A conflict that no report explains gets a line, which it shares with its like in the same row.
    fn new(tables: &'a Tables, role: Role, reports: Vec<Report>, store: &Store) -> Self {
        let numbers = store.production_numbers(&tables.grammar);
        let mut this = Explained { tables, role, numbers, explanations: Vec::new(), by_cell: BTreeMap::new() };
        if role == Role::LeftOut {
            return this;
        }
        let position = |cell| match cell {
            Cell::Lr(state, token) => (state.index(), token),
            Cell::Ll(rule, token) => (rule.index(), token),
        };
        for Report { diagnostic, cells, .. } in reports {
            this.add(Wording::Full(diagnostic), cells.into_iter().map(position).collect());
        }
        for choice in tables.forking().iter().flat_map(explain::lookaheads) {
            this.add(Wording::Full(choice.remark()), choice.cells.into_iter().map(position).collect());
        }
        let grammar = &tables.grammar;
        match &tables.table {
            Table::Lr(automaton) => this.add_lines(
                &automaton.conflicts,
                |each| ((each.state.index(), each.token), (each.shift, &each.reductions)),
                |each| classes::lr_conflict(grammar, automaton, each),
            ),
            Table::Ll(table) => {
                if this.explanations.is_empty() {
                    for chain in &table.left_recursion {
                        this.add(Wording::Line(classes::chain_text(grammar, chain, "is left-recursive")), Vec::new());
                    }
                }
                this.add_lines(
                    &table.conflicts,
                    |each| ((each.rule.index(), each.token), &each.productions),
                    |each| classes::ll_conflict(grammar, table, each),
                );
            }
            Table::Operators(table) => {
                for conflict in &table.conflicts {
                    let cells = match *conflict {
                        precedence::Conflict::Cell { top, next, .. } => vec![(top.index(), next)],
                        _ => Vec::new(),
                    };
                    this.add(Wording::Full(explain::operator_conflict(grammar, table, conflict)), cells);
                }
            }
            Table::Backtracking | Table::TooLarge(_) => {}
        }
        this
    }

    fn add(&mut self, wording: Wording, cells: Vec<Position>) {
        for &cell in &cells {
            self.by_cell.entry(cell).or_insert(self.explanations.len());
        }
        self.explanations.push(Explanation { wording, cells });
    }

    /// `place` gives a conflict's cell, and what is in dispute there.
    fn add_lines<'c, C, K: Ord>(
        &mut self,
        conflicts: &'c [C],
        place: impl Fn(&'c C) -> (Position, K),
        line: impl Fn(&C) -> String,
    ) {
        let mut alike = BTreeMap::new();
        for conflict in conflicts {
            let (cell, dispute) = place(conflict);
            if !self.by_cell.contains_key(&cell) {
                alike.entry((cell.0, dispute)).or_insert((conflict, Vec::new())).1.push(cell);
            }
        }
        alike.into_values().for_each(|(first, cells)| self.add(Wording::Line(line(first)), cells));
    }

    /// What the IDs of this table's rows and explanations start with.
    pub fn prefix(&self) -> &'static str {
        match self.tables.table {
            Table::Ll(_) => "ll",
            Table::Operators(_) => "operator",
            _ if self.role == Role::Main => "lr",
            _ => self.tables.algorithm.name(),
        }
    }

    /// What the address of one of its states has before the number.
    pub fn states(&self) -> String {
        if self.role == Role::Main { "state".to_owned() } else { format!("state-{}", self.prefix()) }
    }

    pub fn link_to_state(&self, state: usize) -> String {
        format!("#{}-{state}", self.states())
    }

    /// `s5/r3`.
    pub fn actions(&self, automaton: &Automaton, state: StateId, token: TokenId) -> String {
        words::actions(automaton, state, token, |production| self.numbers[production])
    }

    /// The number of the cell's explanation, if it is a conflict.
    pub fn of_cell(&self, row: usize, token: TokenId) -> Option<usize> {
        self.by_cell.get(&(row, token)).copied()
    }

    /// The address of an explanation on the page.
    pub fn link(&self, explanation: usize) -> String {
        format!("#{}-conflict-{explanation}", self.prefix())
    }

    fn link_to_cell(&self, (row, token): Position) -> Markup {
        let grammar = &self.tables.grammar;
        let token = words::token(grammar, token);
        html! {
            @match self.tables.table {
                Table::Ll(_) => a href={ "#ll-row-" (row) } { "M[" (grammar.rules[RuleId::new(row)].name) ", " (token) "]" },
                Table::Operators(_) => a href="#operator-table" { (words::token(grammar, TokenId::new(row))) " before " (token) },
                _ => a href=(self.link_to_state(row)) { "state " (row) " on " (token) },
            }
        }
    }

    fn card(&self, loaded: &Loaded, index: usize, is_error: bool) -> Markup {
        let (Explanation { wording, cells }, origin) = (&self.explanations[index], &loaded.origin);
        html! {
            article.message.error[is_error] id=(self.link(index)[1..]) {
                @match wording {
                    Wording::Full(diagnostic) => (text::message(&origin.source, diagnostic, &|place| origin.range(place))),
                    Wording::Line(line) => h4 { code { (line) } },
                }
                @if !cells.is_empty() {
                    p.cells {
                        @for &cell in cells.iter().take(MAX_CELLS_NAMED) { (self.link_to_cell(cell)) " " }
                        @if cells.len() > MAX_CELLS_NAMED { span.muted { "and " (cells.len() - MAX_CELLS_NAMED) " more" } }
                    }
                }
            }
        }
    }
}

/// The explanations of one table, if it has any. They start open for the algorithm that was asked for.
pub fn explanations(loaded: &Loaded, explained: &Explained, is_own: bool, store: &Store) -> Markup {
    let tables = explained.tables;
    let is_announced = tables.is_as_expected(&loaded.expected);
    let titles = explained.explanations.iter().map(|each| match &each.wording {
        Wording::Full(diagnostic) => diagnostic.title.as_str(),
        Wording::Line(line) => line,
    });
    let titles: Vec<&str> = titles.collect();
    let cards = |range: std::ops::Range<usize>| {
        html! { @for index in range { (explained.card(loaded, index, is_own && !is_announced && !tables.has_forks())) } }
    };
    let (class, kind) = (words::class(tables.algorithm), format!("{}-conflict", explained.prefix()));
    html! {
        @if !titles.is_empty() {
            details open[is_own && !(tables.has_forks() && (MAX_CHOICES_OPEN + 1..=MAX_AT_ONCE).contains(&titles.len()))] {
                summary {
                    strong { @if tables.has_forks() { "Where the parser looks ahead" } @else { "Why it is not " (class) } } " "
                    span.muted {
                        (Verdict::of(tables, 0).summary)
                        @if is_announced && tables.has_conflicts() { ", as " code { "%expect" } " announces" }
                    }
                }
                (store.parts(&kind, &titles, titles.len() > MAX_AT_ONCE, cards))
            }
        }
    }
}

/// `None` if no main table has a conflict to explain.
pub fn section(loaded: &Loaded, main: &[Explained], store: &Store) -> Option<Markup> {
    main.iter().any(|each| !each.explanations.is_empty()).then(|| {
        html! {
            @if main[0].explanations.is_empty() {
                p.muted { "There are none under " code { (main[0].tables.algorithm) } ", the algorithm of this report." }
            }
            @for (index, explained) in main.iter().enumerate() { (explanations(loaded, explained, index == 0, store)) }
        }
    })
}
