//! An algorithm's table for a grammar, conflicts and all.

use super::expected::is_expected;
use super::{vocabulary, words};
use crate::load::Loaded;
use crate::{Failure, Result};
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis::{self, Chain, Sets, Useless};
use sentential_core::check;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::{Grammar, Lists, Rule, lower};
use sentential_core::ids::{IdVec, Place, StateId};
use sentential_core::lr::{Automaton, Kind, TooLarge};
use sentential_core::machine::Machine;
use sentential_core::notation::print::uses_ebnf;
use sentential_core::notation::yacc::Expected;
use sentential_core::notation::{Notation, Surface};
use sentential_core::{ll, precedence};

pub struct Tables {
    pub algorithm: Algorithm,
    /// Its lists have the shape that suits the algorithm.
    pub grammar: Grammar,
    pub sets: Sets,
    pub table: Table,
    /// If EBNF forms were multiplied out to avoid conflicts: those of which no use is left.
    pub multiplied: Option<Vec<String>>,
}

pub enum Table {
    Ll(ll::Table),
    Lr(Automaton),
    Operators(precedence::Table),
    TooLarge(TooLarge),
    /// It needs no table.
    Backtracking,
}

/// The grammar without its useless rules. It is an error if that leaves an entry point out.
fn reduced(loaded: &Loaded, grammar: &Grammar) -> Result<Grammar> {
    let useless = Useless::find(grammar);
    match grammar.entries.iter().find(|&&entry| useless.contains(entry)).map(|&entry| &grammar.rules[entry]) {
        None => Ok(useless.remove(grammar)),
        Some(rule) => {
            let error =
                Diagnostic::error(rule.place, format!("`{}` derives no sentence, so the language is empty", rule.name));
            let help = "give it an alternative that ends; with `--keep-useless`, `table`, `analyze` and `transform` take the grammar as it is";
            Err(loaded.origin.fail(&[error.note("each of its alternatives needs a rule that never ends").help(help)]))
        }
    }
}

fn lists_for(algorithm: Algorithm) -> Lists {
    match algorithm {
        Algorithm::Ll1 | Algorithm::Ll1Table | Algorithm::Backtrack => Lists::RightRecursive,
        Algorithm::Lr0 => Lists::EmptyFirst,
        _ => Lists::LeftRecursive,
    }
}

impl Tables {
    /// Fails if the grammar cannot be lowered or its language is empty, but not for conflicts.
    pub fn build(loaded: &Loaded, algorithm: Algorithm, keep_useless: bool) -> Result<Tables> {
        let written = loaded.lower(lists_for(algorithm))?;
        let grammar = if keep_useless { written } else { reduced(loaded, &written)? };
        let may_multiply = Kind::of(algorithm) == Some(Kind::MinimalLr1) && !keep_useless && uses_ebnf(&loaded.surface);
        let Some(Ok(check::Checked { grammar: mut own, sets, automaton: Some(automaton), .. })) =
            may_multiply.then(|| check::tables(&loaded.surface, algorithm))
        else {
            return Ok(Tables::of(grammar, algorithm));
        };
        let mut gone = Vec::new();
        // The helpers that are left get the names that tell them apart.
        for rule in grammar.rules.iter().filter(|rule| rule.is_helper()) {
            let is_same =
                |own: &&mut Rule| (own.kind, own.place) == (rule.kind, rule.place) && rule.name.starts_with(&own.name);
            match own.rules.iter_mut().filter(is_same).max_by_key(|own| own.name.len()) {
                Some(own) => own.name.clone_from(&rule.name),
                None => gone.push(rule.name.clone()),
            }
        }
        let multiplied = (!gone.is_empty() || own.productions.len() != grammar.productions.len()).then_some(gone);
        Ok(Tables { algorithm, grammar: own, sets, table: Table::Lr(automaton), multiplied })
    }

    /// Without its useless rules, the grammar may be left with no entry point.
    pub fn of_surface(surface: &Surface, algorithm: Algorithm, keep_useless: bool) -> Option<Tables> {
        let written = lower(surface, lists_for(algorithm)).ok()?;
        Some(Tables::of(if keep_useless { written } else { Useless::find(&written).remove(&written) }, algorithm))
    }

    fn of(grammar: Grammar, algorithm: Algorithm) -> Tables {
        if algorithm == Algorithm::OperatorPrecedence {
            let (grammar, table) = precedence::multiplied(&grammar);
            return Tables {
                algorithm,
                sets: Sets::new(&grammar),
                grammar,
                table: Table::Operators(table),
                multiplied: None,
            };
        }
        let sets = Sets::new(&grammar);
        let table = match (algorithm, Kind::of(algorithm)) {
            (_, Some(kind)) => Automaton::build(&grammar, &sets, kind).map_or_else(Table::TooLarge, Table::Lr),
            (Algorithm::Ll1, _) => Table::Ll(ll::Table::build_climbing(&grammar)),
            (Algorithm::Ll1Table, _) => Table::Ll(ll::Table::build(&grammar)),
            _ => Table::Backtracking,
        };
        Tables { algorithm, grammar, sets, table, multiplied: None }
    }

    /// `None` unless the algorithm is an LR one and its construction finished.
    pub fn automaton(&self) -> Option<&Automaton> {
        if let Table::Lr(automaton) = &self.table { Some(automaton) } else { None }
    }

    /// Whether the parser follows every action of a conflict, and there is one.
    pub fn has_forks(&self) -> bool {
        self.algorithm == Algorithm::Glr && self.automaton().is_some_and(|automaton| !automaton.conflicts.is_empty())
    }

    /// The tables as `check` would give them, if the parser has forks.
    pub fn forking(&self) -> Option<check::Checked> {
        let automaton = Some(self.automaton().filter(|_| self.has_forks())?.clone());
        let (algorithm, grammar, sets) = (self.algorithm, self.grammar.clone(), self.sets.clone());
        Some(check::Checked {
            algorithm,
            grammar,
            sets,
            automaton,
            settled_before: None,
            ll: None,
            operators: None,
            lexer: None,
        })
    }

    /// The automaton's machine, with the same state IDs.
    pub fn machine(&self) -> Option<Machine> {
        let build = if self.has_forks() { Automaton::forking_machine } else { Automaton::machine };
        self.automaton().map(|automaton| build(automaton, &self.grammar))
    }

    pub fn is_top_down(&self) -> bool {
        matches!(self.table, Table::Ll(_) | Table::Backtracking)
    }

    /// Whether `%expect` announces every conflict of the automaton.
    pub fn is_as_expected(&self, expected: &Expected) -> bool {
        self.automaton().is_some_and(|automaton| is_expected(&self.grammar, automaton, expected))
    }

    /// Whether the table keeps the grammar out of the class. Under `glr`, only an endless reduction does.
    pub fn has_conflicts(&self) -> bool {
        match &self.table {
            Table::Ll(table) => !table.is_ll1(),
            Table::Lr(automaton) if self.algorithm == Algorithm::Glr => automaton.is_endless_with_forks(),
            Table::Lr(automaton) => automaton.has_conflicts(),
            Table::Operators(table) => !table.conflicts.is_empty(),
            Table::TooLarge(_) | Table::Backtracking => false,
        }
    }

    /// The rules that derive themselves. No algorithm admits them, but yacc's own does.
    pub fn forbidden_cycles(&self) -> Vec<Chain> {
        let is_yacc =
            self.grammar.notation == Notation::Yacc && self.automaton().is_some() && self.algorithm != Algorithm::Glr;
        if is_yacc { Vec::new() } else { analysis::cycles(&self.grammar, &self.sets) }
    }

    /// The first precedence line, if the algorithm cannot use any.
    pub fn forbidden_level(&self) -> Option<Place> {
        let takes_none = matches!(self.algorithm, Algorithm::Ll1Table | Algorithm::Backtrack);
        self.grammar.levels.first().filter(|_| takes_none).map(|level| level.place)
    }

    /// For each LALR(1) state, the canonical LR(1) states that it merges; `None` if those are too many.
    pub fn merged_states(&self) -> Option<IdVec<StateId, Vec<StateId>>> {
        let automaton = self.automaton().filter(|automaton| automaton.kind == Kind::Lalr1)?;
        let canonical = Automaton::build(&self.grammar, &self.sets, Kind::Lr1).ok()?;
        let mut merged: IdVec<StateId, Vec<StateId>> = IdVec::filled(Vec::new(), automaton.states.len());
        canonical.states.enumerate().for_each(|(id, state)| merged[state.core].push(id));
        Some(merged)
    }

    /// The index of the entry point that `--start` names.
    pub fn entry(&self, name: Option<&str>) -> Result<usize> {
        let Some(name) = name else { return Ok(0) };
        let names = || self.grammar.entries.iter().map(|&entry| self.grammar.rules[entry].name.as_str());
        let bare = |name: &str| vocabulary::as_read(self.grammar.notation, name.trim_matches(['<', '>']));
        names()
            .position(|entry| bare(entry) == bare(name))
            .ok_or_else(|| Failure::unknown("entry point", name, names()))
    }

    /// Fails if the construction gave up.
    pub fn require_table(&self) -> Result {
        let Table::TooLarge(TooLarge { states }) = self.table else { return Ok(()) };
        let advice =
            if self.algorithm == Algorithm::Lr1 { "; `minimal_lr1` is as strong, and far smaller" } else { "" };
        let algorithm = self.algorithm;
        Err(Failure::Error(format!(
            "the grammar is too large for `{algorithm}`, which stopped at {states} states{advice}"
        )))
    }
}

/// `12 states, 1 shift/reduce conflict`.
pub fn summary(automaton: &Automaton) -> String {
    let counts = [
        (automaton.shift_reduce_count(), "shift/reduce conflict"),
        (automaton.reduce_reduce_count(), "reduce/reduce conflict"),
        (automaton.endless().count(), "endless reduction"),
    ];
    let conflicts: Vec<_> =
        counts.into_iter().filter(|&(number, _)| number > 0).map(|(number, noun)| words::count(number, noun)).collect();
    let conflicts = if conflicts.is_empty() { "no conflicts".to_owned() } else { conflicts.join(", ") };
    format!("{}, {conflicts}", words::count(automaton.reachable().count(), "state"))
}

/// `12 states, 2 cells with several readings`.
pub fn summary_of_forks(automaton: &Automaton) -> String {
    let (states, cells) =
        (words::count(automaton.reachable().count(), "state"), words::count(automaton.conflicts.len(), "cell"));
    format!("{states}, {cells} with several readings")
}
