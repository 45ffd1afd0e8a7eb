//! Decides whether a grammar is in an algorithm's class, and builds its tables.
//!
//! There is no wording and no search here, so `explain` can afford to try its fixes with it.

mod multiply;

use crate::algorithm::Algorithm;
use crate::analysis::{self, Chain, Sets, Useless};
use crate::diagnostic::Diagnostic;
use crate::grammar::{self, Grammar, Lists};
use crate::lexer::Lexer;
use crate::ll;
use crate::lr::{Automaton, Kind, MAX_SPLIT_STEPS, Resolved, TooLarge};
use crate::notation::Surface;
use crate::precedence;

#[derive(Clone, Debug)]
pub struct Checked {
    pub algorithm: Algorithm,
    /// What code is generated from: reduced, and with left-recursive lists.
    pub grammar: Grammar,
    pub sets: Sets,
    /// The algorithm's own. For one that is not LR, the minimal LR(1) automaton if it has no conflict left.
    pub automaton: Option<Automaton>,
    /// The grammar and its settled cells before forms were multiplied out to avoid some of those, if any were.
    pub settled_before: Option<(Grammar, Vec<Resolved>)>,
    /// Under `ll1` and `ll1_table`.
    pub ll: Option<Predictive>,
    /// Under `operator_precedence`.
    pub operators: Option<precedence::Table>,
    /// `explain::diagnose` adds it, unless the tokens are `extern`.
    pub lexer: Option<Lexer>,
}

/// An LL(1) table, and the reduced grammar with right-recursive lists that its IDs belong to.
#[derive(Clone, Debug)]
pub struct Predictive {
    pub grammar: Grammar,
    pub table: ll::Table,
}

#[derive(Clone, Debug)]
pub enum Failure {
    Lowering(Vec<Diagnostic>),
    /// Some rule derives nothing. The grammar is not reduced.
    Unproductive(Box<Grammar>, Useless),
    Cycles(Box<Grammar>, Vec<Chain>),
    /// The grammar has precedence lines, which the algorithm cannot honour.
    Precedence,
    TooLarge(TooLarge),
    /// The tables are complete, with yacc's choice in each conflict.
    Conflicts(Box<Checked>),
}

impl Checked {
    /// Whether `#[prefer]` decided a cell of the LL(1) table. `automaton` may then accept another language.
    pub fn ll_needs_prefer(&self) -> bool {
        self.ll.as_ref().is_some_and(|ll| ll.table.needs_prefer())
    }

    /// The automaton, if it is what the algorithm is checked by.
    pub fn own_automaton(&self) -> Option<&Automaton> {
        self.automaton.as_ref().filter(|_| Kind::of(self.algorithm).is_some())
    }

    fn has_conflicts(&self) -> bool {
        self.ll.as_ref().is_some_and(|ll| !ll.table.is_ll1())
            || self.operators.as_ref().is_some_and(|table| !table.conflicts.is_empty())
            || self.own_automaton().is_some_and(match self.algorithm {
                Algorithm::Glr => Automaton::is_endless_with_forks,
                _ => Automaton::has_conflicts,
            })
    }

    /// The automaton, if the parser looks ahead at its conflicts.
    pub fn forking_automaton(&self) -> Option<&Automaton> {
        self.automaton.as_ref().filter(|automaton| self.algorithm == Algorithm::Glr && !automaton.conflicts.is_empty())
    }
}

/// The tables of `algorithm`, or why the grammar is not in its class.
pub fn check(surface: &Surface, algorithm: Algorithm) -> Result<Checked, Failure> {
    check_within(surface, algorithm, MAX_SPLIT_STEPS)
}

/// As [`check`], with fewer steps for splitting states. The result is the same if its automaton took no more than those.
pub fn check_within(surface: &Surface, algorithm: Algorithm, max_split_steps: usize) -> Result<Checked, Failure> {
    let (written, useless) = lowered(surface, lists(algorithm))?;
    if !useless.unproductive.is_empty() {
        return Err(Failure::Unproductive(Box::new(written), useless));
    }
    check_reduced(surface, algorithm, useless.remove(&written), max_split_steps)
}

/// As [`check`], for a caller who has lowered the grammar with left-recursive lists, and removed its `useless` rules.
pub fn check_lowered(
    surface: &Surface,
    algorithm: Algorithm,
    reduced: Grammar,
    useless: &Useless,
) -> Result<Checked, Failure> {
    match lists(algorithm) {
        Lists::LeftRecursive if useless.unproductive.is_empty() => {
            check_reduced(surface, algorithm, reduced, MAX_SPLIT_STEPS)
        }
        _ => check(surface, algorithm),
    }
}

fn check_reduced(
    surface: &Surface,
    algorithm: Algorithm,
    grammar: Grammar,
    max_split_steps: usize,
) -> Result<Checked, Failure> {
    let sets = Sets::new(&grammar);
    let cycles = analysis::cycles(&grammar, &sets);
    if !cycles.is_empty() {
        return Err(Failure::Cycles(Box::new(grammar), cycles));
    }
    let checked = build(surface, algorithm, grammar, sets, max_split_steps)?;
    if checked.has_conflicts() { Err(Failure::Conflicts(Box::new(checked))) } else { Ok(checked) }
}

/// The tables to look at, in spite of conflicts, cycles, and unproductive rules that are not entry points.
/// With a cycle they are not safe to run.
#[cfg(feature = "tools")]
pub fn tables(surface: &Surface, algorithm: Algorithm) -> Result<Checked, Failure> {
    let (written, useless) = lowered(surface, lists(algorithm))?;
    if written.entries.iter().any(|&entry| useless.contains(entry)) {
        return Err(Failure::Unproductive(Box::new(written), useless));
    }
    let grammar = useless.remove(&written);
    let sets = Sets::new(&grammar);
    build(surface, algorithm, grammar, sets, MAX_SPLIT_STEPS)
}

fn lists(algorithm: Algorithm) -> Lists {
    if algorithm == Algorithm::Lr0 { Lists::EmptyFirst } else { Lists::LeftRecursive }
}

fn build(
    surface: &Surface,
    algorithm: Algorithm,
    grammar: Grammar,
    sets: Sets,
    max_split_steps: usize,
) -> Result<Checked, Failure> {
    if matches!(algorithm, Algorithm::Ll1Table | Algorithm::Backtrack) && !surface.levels.is_empty() {
        return Err(Failure::Precedence);
    }

    let mut checked = Checked {
        algorithm,
        grammar,
        sets,
        automaton: None,
        settled_before: None,
        ll: None,
        operators: None,
        lexer: None,
    };
    if matches!(algorithm, Algorithm::Ll1 | Algorithm::Ll1Table) {
        let (written, useless) = lowered(surface, Lists::RightRecursive)?;
        let grammar = useless.remove(&written);
        let table =
            if algorithm == Algorithm::Ll1 { ll::Table::build_climbing(&grammar) } else { ll::Table::build(&grammar) };
        checked.ll = Some(Predictive { grammar, table });
    }
    if algorithm == Algorithm::OperatorPrecedence {
        let (grammar, table) = precedence::multiplied(&checked.grammar);
        (checked.sets, checked.grammar, checked.operators) = (Sets::new(&grammar), grammar, Some(table));
    }
    if let Some(kind) = Kind::of(algorithm) {
        let automaton = Automaton::build_within(&checked.grammar, &checked.sets, kind, max_split_steps);
        checked.automaton = Some(automaton.map_err(Failure::TooLarge)?);
        if kind == Kind::MinimalLr1 {
            multiply::conflicting_helpers(&mut checked, max_split_steps);
        }
    } else if !checked.has_conflicts() {
        // An automaton with settled conflicts may reject input that such a parser accepts.
        let drops_none = algorithm == Algorithm::Backtrack
            || checked.operators.as_ref().is_some_and(|table| table.resolved.is_empty());
        let agrees =
            |automaton: &Automaton| automaton.conflicts.is_empty() && (!drops_none || automaton.resolved.is_empty());
        let automaton = Automaton::build_within(&checked.grammar, &checked.sets, Kind::MinimalLr1, max_split_steps);
        checked.automaton = automaton.ok().filter(agrees);
    }
    Ok(checked)
}

fn lowered(surface: &Surface, lists: Lists) -> Result<(Grammar, Useless), Failure> {
    let grammar = grammar::lower(surface, lists).map_err(Failure::Lowering)?;
    let useless = Useless::find(&grammar);
    Ok((grammar, useless))
}
