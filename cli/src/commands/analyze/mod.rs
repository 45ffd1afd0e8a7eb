//! `analyze`: the sets of a grammar, and the classes that it is in.

use super::json;
use crate::arguments::{Analyze, Format};
use crate::load::{Loaded, unknown};
use crate::model::classes::Verdict;
use crate::model::input::{Vocabulary, token_vocabulary};
use crate::model::tables::Tables;
use crate::model::words;
use crate::terminal::Grid;
use crate::{Failure, Result};
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis::{Reason, Sets, Useless};
use sentential_core::grammar::{Grammar, Lists, Symbol};
use sentential_core::ids::{RuleId, TokenId};
use sentential_core::set::RuleSet;
use std::io::Write;

pub const CLASSICAL: [Algorithm; 5] =
    [Algorithm::Ll1, Algorithm::Lr0, Algorithm::Slr1, Algorithm::Lalr1, Algorithm::Lr1];
const REASONS_SHOWN: usize = 3;

pub struct Analysis {
    pub written: Grammar,
    /// Of `written`.
    pub useless: Useless,
    /// What the sets are of. It has no entry point if the language is empty.
    pub grammar: Grammar,
    pub sets: Sets,
    /// The strings of `--first`.
    pub strings: Vec<Vec<Symbol>>,
    pub classes: Vec<Tables>,
}

impl Analysis {
    pub fn names(&self, rules: &RuleSet) -> Vec<&str> {
        rules
            .iter()
            .map(|rule| &self.written.rules[rule])
            .filter(|rule| !rule.is_helper())
            .map(|rule| rule.name.as_str())
            .collect()
    }
}

pub fn run(arguments: &Analyze, out: &mut dyn Write) -> Result {
    let loaded = Loaded::one(&arguments.file)?;
    let written = loaded.lower(Lists::RightRecursive)?;
    let useless = Useless::find(&written);
    let grammar = if arguments.keep_useless { written.clone() } else { useless.remove(&written) };
    let strings = arguments.first.iter().map(|text| symbols(&written, &grammar, text)).collect::<Result<_>>()?;
    let mut algorithms = if arguments.algorithm.is_empty() { CLASSICAL.to_vec() } else { arguments.algorithm.clone() };
    if arguments.algorithm.is_empty() && arguments.format == Format::Text {
        algorithms.push(Algorithm::OperatorPrecedence);
    }
    algorithms.sort_unstable();
    algorithms.dedup();
    algorithms.retain(|_| grammar.entries.len() == written.entries.len());
    let classes = algorithms.into_iter().map(|algorithm| Tables::build(&loaded, algorithm, arguments.keep_useless));
    let analysis = Analysis {
        sets: Sets::new(&grammar),
        classes: classes.collect::<Result<_>>()?,
        written,
        useless,
        grammar,
        strings,
    };
    match arguments.format {
        Format::Json => json::write(&analysis, arguments.explain, out),
        Format::Text => write_text(&analysis, arguments, out),
    }
}

fn symbols(written: &Grammar, grammar: &Grammar, text: &str) -> Result<Vec<Symbol>> {
    let rules = written.rules.iter().filter(|rule| !rule.is_helper()).map(|rule| {
        let kept = grammar.rules.enumerate().find(|(_, kept)| kept.name == rule.name);
        (rule.name.clone(), kept.map(|(id, _)| Symbol::Rule(id)))
    });
    let tokens = token_vocabulary(grammar).words.into_iter().chain([("$".to_owned(), TokenId::END)]);
    let vocabulary = Vocabulary::new(rules.chain(tokens.map(|(word, token)| (word, Some(Symbol::Token(token))))));
    let text = text.replace(['’', '′'], "'");
    let mut symbols = Vec::new();
    for (meaning, range) in vocabulary.split(&text) {
        match (meaning, &text[range]) {
            (Some(Some(symbol)), _) => symbols.push(symbol),
            (Some(None), word) => {
                return Err(Failure::Call(format!("`{word}` is useless, so it was removed; pass `--keep-useless`")));
            }
            (None, "ε" | "ϵ" | "λ" | "epsilon") => {}
            (None, word) => return Err(unknown("symbol", word, vocabulary.words.keys().map(String::as_str))),
        }
    }
    Ok(symbols)
}

fn write_text(analysis: &Analysis, arguments: &Analyze, out: &mut dyn Write) -> Result {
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
        writeln!(out, "\nWhat follows is of the grammar without its useless rules; `--keep-useless` keeps them.")?;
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

/// For FIRST and then FOLLOW of `rule`: each member, and why it is one.
pub fn reasons<'a>(grammar: &'a Grammar, sets: &Sets, rule: RuleId) -> [Vec<(&'a str, Vec<String>)>; 2] {
    let explained = |set, why: fn(&Sets, &Grammar, RuleId, TokenId) -> Vec<Reason>| {
        let clauses =
            |token| why(sets, grammar, rule, token).into_iter().map(|reason| reason.describe(grammar)).collect();
        let tokens = words::in_order(sentential_core::set::TokenSet::iter(set)).into_iter();
        tokens.map(|token| (words::token(grammar, token), clauses(token))).collect::<Vec<_>>()
    };
    let mut first = explained(&sets.first[rule], Sets::why_first);
    let vanishing = grammar.productions_of(rule).filter(|(_, production)| sets.is_nullable(&production.rhs));
    let vanishing = vanishing.filter(|(_, production)| !production.rhs.contains(&Symbol::Rule(rule)));
    if let Some((id, production)) = vanishing.min_by_key(|(_, production)| production.rhs.len()) {
        let text = sentential_core::analysis::production_text(grammar, id);
        let reason = if production.rhs.is_empty() {
            format!("there is `{text}`")
        } else {
            format!("each symbol of `{text}` can be empty")
        };
        first.push(("ε", vec![reason]));
    }
    [first, explained(&sets.follow[rule], Sets::why_follow)]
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
