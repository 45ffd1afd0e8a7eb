//! `analyze --format text`.

use super::{Analysis, reasons};
use crate::Result;
use crate::arguments::Analyze;
use crate::model::classes::{Verdict, multiplied_out};
use crate::model::words;
use crate::terminal::Grid;
use sentential_core::analysis::Sets;
use sentential_core::grammar::{Grammar, Symbol};
use std::io::Write;

const REASONS_SHOWN: usize = 3;

pub fn write(analysis: &Analysis, arguments: &Analyze, out: &mut dyn Write) -> Result {
    let Analysis { written, useless, grammar, sets, .. } = analysis;
    let starts: Vec<_> = written.entries.iter().map(|&entry| written.rules[entry].name.as_str()).collect();
    let list = |names: Vec<&str>| if names.is_empty() { "none".to_owned() } else { names.join(", ") };
    writeln!(out, "Start:        {}", list(starts))?;
    writeln!(out, "Unproductive: {}", list(analysis.names(&useless.unproductive)))?;
    writeln!(out, "Unreachable:  {}", list(analysis.names(&useless.unreachable)))?;
    if grammar.entries.is_empty() {
        writeln!(out, "\nThe language is empty, so no rule is left. `--keep-useless` analyses the grammar as it is.")?;
        return Ok(());
    }
    writeln!(
        out,
        "Nullable:     {}",
        list(sets.nullable.iter().map(|rule| grammar.rules[rule].name.as_str()).collect())
    )?;
    if !useless.is_empty() && !arguments.keep_useless {
        writeln!(out, "\nWhat follows describes the grammar without its useless rules; `--keep-useless` keeps them.")?;
    }

    let mut grid = Grid::default().heading(["Rule", "FIRST", "FOLLOW"]);
    for (id, rule) in grammar.rules.enumerate() {
        let first = words::set(grammar, &sets.first[id], sets.nullable.contains(id));
        grid.row([rule.name.clone(), first, words::set(grammar, &sets.follow[id], false)]);
    }
    writeln!(out)?;
    grid.write(out)?;

    let first_of = |symbols: &[Symbol]| words::set(grammar, &sets.first_of(symbols), sets.is_nullable(symbols));
    let mut grid = Grid::default().heading(["", "Production", "FIRST", "PREDICT"]).right_aligned(0);
    for (id, production) in grammar.productions.enumerate() {
        let predict = words::set(grammar, &sets.predict(grammar, id), false);
        grid.row([words::number(id).to_string(), words::production(grammar, id), first_of(&production.rhs), predict]);
    }
    writeln!(out)?;
    grid.write(out)?;

    if arguments.explain {
        write_reasons(grammar, sets, out)?;
    }
    writeln!(out)?;
    for tables in &analysis.classes {
        let verdict = Verdict::of(tables, REASONS_SHOWN);
        writeln!(out, "{}: {}; {}", words::class(tables.algorithm), verdict.answer(), verdict.summary)?;
        verdict.reasons.iter().try_for_each(|reason| writeln!(out, "    {reason}"))?;
        if let Some(reason) = multiplied_out(tables).filter(|_| verdict.holds == Some(true) && !tables.has_forks()) {
            writeln!(out, "    `{}` takes the grammar, because {reason}", tables.algorithm)?;
        }
        if verdict.more > 0 {
            writeln!(out, "    and {} more: see `table --algorithm {}`", verdict.more, tables.algorithm)?;
        }
    }
    for (index, symbols) in analysis.strings.iter().enumerate() {
        writeln!(
            out,
            "{}FIRST({}) = {}",
            if index == 0 { "\n" } else { "" },
            grammar.names(symbols),
            first_of(symbols)
        )?;
    }
    Ok(())
}

fn write_reasons(grammar: &Grammar, sets: &Sets, out: &mut dyn Write) -> Result {
    for (id, rule) in grammar.rules.enumerate() {
        writeln!(out)?;
        for (set, members) in ["FIRST", "FOLLOW"].into_iter().zip(reasons(grammar, sets, id)) {
            for (member, clauses) in members {
                writeln!(out, "{member} ∈ {set}({}) because {}", rule.name, clauses.join(";\n    and "))?;
            }
        }
    }
    Ok(())
}
