//! `table`: the parsing table as a textbook prints it.

use crate::arguments;
use crate::load::Loaded;
use crate::model::classes::Verdict;
use crate::model::tables::{Table, Tables};
use crate::model::words;
use crate::terminal::{self, Grid};
use crate::{Failure, Result, narrate};
use sentential_core::algorithm::Algorithm;
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::{IdVec, StateId, TokenId};
use sentential_core::lr::{Automaton, Kind};
use sentential_core::trace::is_synch;
use sentential_core::{ll, precedence};
use std::io::Write;

/// With more columns, each row is printed as a list of its entries.
const MAX_COLUMNS: usize = 48;

/// Prints the table even if it has conflicts, and then fails unless `%expect` announces them.
pub fn run(arguments: &arguments::Table, out: &mut dyn Write) -> Result {
    let loaded = Loaded::one(&arguments.file)?;
    let tables = narrate::tables(&loaded, loaded.algorithm(&arguments.choice), arguments.keep_useless)?;
    tables.require_table()?;
    if arguments.items && tables.automaton().is_none() {
        return Err(Failure::Call(format!(
            "`--items` is for the LR algorithms, and `{}` is not one",
            tables.algorithm
        )));
    }
    if arguments.recover && !matches!(tables.table, Table::Ll(_)) {
        return Err(Failure::Call("only an LL(1) table has `synch` entries; pass `--algorithm ll1_table`".to_owned()));
    }
    match &tables.table {
        Table::Ll(table) => {
            write_productions(&tables, out)?;
            write_predictive(
                &tables.grammar,
                table,
                arguments.recover || tables.algorithm == Algorithm::Ll1Table,
                out,
            )?;
        }
        Table::Lr(automaton) => {
            write_productions(&tables, out)?;
            let merged = terminal::with_progress("building the canonical LR(1) states", || tables.merged_states());
            if merged.is_none() && automaton.kind == Kind::Lalr1 {
                terminal::note("there are too many canonical LR(1) states to say which ones each state merges");
            }
            if arguments.items {
                write_items(&tables.grammar, automaton, merged.as_ref(), out)?;
            }
            write_action_and_goto(&tables.grammar, automaton, merged.as_ref(), out)?;
        }
        Table::Operators(table) => {
            write_productions(&tables, out)?;
            if table.is_operator_grammar() {
                write_relations(&tables.grammar, table, out)?;
            }
        }
        Table::Backtracking | Table::TooLarge(_) => {
            return Err(Failure::Call("`backtrack` has no table; `parse --trace` shows how it searches".to_owned()));
        }
    }
    let verdict = Verdict::of(&tables, usize::MAX);
    writeln!(out, "\n{}: {}; {}", words::class(tables.algorithm), verdict.answer(), verdict.summary)?;
    verdict.reasons.iter().try_for_each(|reason| writeln!(out, "    {reason}"))?;
    let is_announced = tables.has_conflicts() && tables.is_as_expected(&loaded.expected);
    if verdict.holds == Some(false) && !is_announced { Err(Failure::Reported) } else { Ok(()) }
}

fn write_productions(tables: &Tables, out: &mut dyn Write) -> Result {
    let grammar = &tables.grammar;
    let mut grid = Grid::default().right_aligned(0);
    for &entry in grammar.entries.iter().filter(|_| tables.automaton().is_some()) {
        let (start, name) = (words::augmented(grammar, Symbol::Rule(entry)), &grammar.rules[entry].name);
        grid.row(["0".to_owned(), format!("{start} → {name}")]);
        if matches!(Vec::from_iter(grammar.productions_of(entry))[..], [(_, only)] if only.rhs.len() == 1)
            && name.ends_with('\'')
        {
            terminal::note(&format!(
                "the table augments the grammar itself; if `{name}` was added for that, leave it out"
            ));
        }
    }
    for id in grammar.productions.ids() {
        grid.row([words::number(id).to_string(), words::production(grammar, id)]);
    }
    grid.write(out)?;
    Ok(writeln!(out)?)
}

/// `rows` has the name of each row, and then a cell for each of `columns`.
fn write_lists(columns: &[String], rows: impl Iterator<Item = Vec<String>>, out: &mut dyn Write) -> Result {
    for row in rows {
        writeln!(out, "{} {}", columns[0], row[0])?;
        for (column, cell) in columns.iter().zip(&row).skip(1).filter(|(_, cell)| !cell.is_empty()) {
            writeln!(out, "    {column}  {cell}")?;
        }
    }
    Ok(())
}

/// Prints the LL(1) table: as a grid, or row by row if that would be too wide.
pub fn write_predictive(grammar: &Grammar, table: &ll::Table, with_synch: bool, out: &mut dyn Write) -> Result {
    let tokens = words::in_order(grammar.used_tokens());
    let names = tokens.iter().map(|&token| words::token(grammar, token));
    let columns: Vec<String> = ["Rule"].into_iter().chain(names).map(str::to_owned).collect();
    let rows = grammar.rules.enumerate().map(|(id, rule)| {
        let cells = tokens.iter().map(|&token| match table.production(id, token) {
            Some(_) => Vec::from_iter(table.cell(id, token).into_iter().map(|each| words::production(grammar, each)))
                .join("  /  "),
            None => if with_synch && is_synch(table, id, token) { "synch" } else { "" }.to_owned(),
        });
        [rule.name.clone()].into_iter().chain(cells).collect::<Vec<_>>()
    });
    // These cells are far wider than those of an LR table.
    if columns.len() > MAX_COLUMNS / 3 {
        write_lists(&columns, rows, out)?;
    } else {
        let mut grid = (1..columns.len()).fold(Grid::default().heading(&columns), Grid::ruled_before);
        rows.for_each(|row| grid.row(row));
        grid.write(out)?;
    }
    for rule in table.climbed.iter() {
        writeln!(
            out,
            "\nThe left-recursive alternatives of {} are parsed by precedence climbing.",
            grammar.rules[rule].name
        )?;
    }
    Ok(())
}

fn write_relations(grammar: &Grammar, table: &precedence::Table, out: &mut dyn Write) -> Result {
    let mut grid = Grid::default().heading(["Rule", "LEADING", "TRAILING"]);
    for (id, rule) in grammar.rules.enumerate() {
        grid.row([
            rule.name.clone(),
            words::set(grammar, &table.leading[id], false),
            words::set(grammar, &table.trailing[id], false),
        ]);
    }
    grid.write(out)?;
    writeln!(out)?;

    let tokens = words::in_order(grammar.used_tokens());
    let row = |name: &str, cell: &dyn Fn(TokenId) -> String| -> Vec<String> {
        [name.to_owned()].into_iter().chain(tokens.iter().map(|&token| cell(token))).collect()
    };
    let columns = row("Top", &|token| words::token(grammar, token).to_owned());
    let signs =
        |top, next| Vec::from_iter(table.relations(top, next).into_iter().map(precedence::Relation::sign)).join("/");
    let rows = tokens.iter().map(|&top| row(words::token(grammar, top), &|next| signs(top, next)));
    if columns.len() > MAX_COLUMNS {
        return write_lists(&columns, rows, out);
    }
    let mut grid = Grid::default().heading(&columns).ruled_before(1);
    rows.for_each(|row| grid.row(row));
    grid.write(out)?;

    let Some(functions) = table.functions() else {
        return Ok(writeln!(out, "\nNo precedence functions fit these relations.")?);
    };
    let mut grid = Grid::default().heading(row("", &|token| words::token(grammar, token).to_owned())).ruled_before(1);
    grid.row(row("f", &|token| functions.f[token].to_string()));
    grid.row(row("g", &|token| functions.g[token].to_string()));
    writeln!(out)?;
    Ok(grid.write(out)?)
}

type Merged = IdVec<StateId, Vec<StateId>>;

fn numbers(states: &[StateId]) -> String {
    states.iter().map(|state| state.0.to_string()).collect::<Vec<_>>().join(", ")
}

fn write_items(grammar: &Grammar, automaton: &Automaton, merged: Option<&Merged>, out: &mut dyn Write) -> Result {
    for (id, state) in automaton.reachable() {
        match merged.map(|merged| &merged[id][..]) {
            Some([only]) => writeln!(out, "I{}  (LR(1) state {})", id.0, only.0)?,
            Some(several) => writeln!(out, "I{}  (merges LR(1) states {})", id.0, numbers(several))?,
            None => writeln!(out, "I{}", id.0)?,
        }
        let mut grid = Grid::default();
        for item in automaton.closure(grammar, id) {
            let lookahead = automaton.lookahead(id, item).map(|tokens| words::set(grammar, &tokens, false));
            let target = automaton.items.next(item).and_then(|symbol| state.successor(symbol));
            let onward = target.map(|target| format!("go to I{}", target.0));
            grid.row([words::item(grammar, automaton, item)].into_iter().chain(lookahead).chain(onward));
        }
        grid.write(out)?;
        writeln!(out)?;
    }
    Ok(())
}

fn write_action_and_goto(
    grammar: &Grammar,
    automaton: &Automaton,
    merged: Option<&Merged>,
    out: &mut dyn Write,
) -> Result {
    let tokens = words::in_order(grammar.used_tokens());
    let names = tokens
        .iter()
        .map(|&token| words::token(grammar, token))
        .chain(grammar.rules.iter().map(|rule| rule.name.as_str()));
    let columns: Vec<String> =
        ["State"].into_iter().chain(names).chain(merged.map(|_| "LR(1) states")).map(str::to_owned).collect();
    let rows = automaton.reachable().map(|(id, state)| {
        let actions = tokens.iter().map(|&token| words::actions(automaton, id, token, words::number));
        let gotos =
            grammar.rules.ids().map(|rule| state.goto(rule).map_or(String::new(), |target| target.0.to_string()));
        [id.0.to_string()]
            .into_iter()
            .chain(actions)
            .chain(gotos)
            .chain(merged.map(|merged| numbers(&merged[id])))
            .collect::<Vec<_>>()
    });
    if columns.len() > MAX_COLUMNS {
        return write_lists(&columns, rows, out);
    }
    let (first_goto, after_gotos) = (1 + tokens.len(), 1 + tokens.len() + grammar.rules.len());
    let mut titles = vec![""; columns.len()];
    (titles[1], titles[first_goto]) = ("ACTION", "GOTO");
    let grid = Grid::default().heading(titles).heading(&columns).right_aligned(0);
    let mut grid = [1, first_goto, after_gotos].into_iter().fold(grid, Grid::ruled_before);
    rows.for_each(|row| grid.row(row));
    Ok(grid.write(out)?)
}
