//! `analyze`: the sets of a grammar, and the classes that it is in.

mod json;
mod text;

use crate::arguments::{Analyze, Format};
use crate::load::Loaded;
use crate::model::classes::CLASSICAL;
use crate::model::tables::Tables;
use crate::model::vocabulary::{Vocabulary, as_read, means_empty, token_vocabulary};
use crate::model::words;
use crate::{Failure, Result, narrate};
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis::{Reason, Sets, Useless, production_text};
use sentential_core::grammar::{Grammar, Lists, Symbol};
use sentential_core::ids::{RuleId, TokenId};
use sentential_core::set::{RuleSet, TokenSet};
use std::io::Write;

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
    /// The names of those of `rules` that the user wrote.
    pub fn names(&self, rules: &RuleSet) -> Vec<&str> {
        rules
            .iter()
            .map(|rule| &self.written.rules[rule])
            .filter(|rule| !rule.is_helper())
            .map(|rule| rule.name.as_str())
            .collect()
    }
}

/// Prints the analysis. A grammar that is in no class is not a failure.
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
    // An entry point that derives nothing has no table.
    if grammar.entries.len() < written.entries.len() {
        algorithms.clear();
    }
    let classes = algorithms.into_iter().map(|algorithm| narrate::tables(&loaded, algorithm, arguments.keep_useless));
    let mut classes: Vec<Tables> = classes.collect::<Result<_>>()?;
    // `auto` takes more than canonical LR(1) does, if the grammar has EBNF.
    let is_not_lr1 = classes.iter().any(|tables| tables.algorithm == Algorithm::Lr1 && tables.has_conflicts());
    if is_not_lr1 && arguments.algorithm.is_empty() && arguments.format == Format::Text {
        let auto = narrate::tables(&loaded, Algorithm::Auto, arguments.keep_useless)?;
        classes.extend((!auto.has_conflicts() && auto.multiplied.is_some()).then_some(auto));
    }
    let analysis = Analysis { sets: Sets::new(&grammar), classes, written, useless, grammar, strings };
    match arguments.format {
        Format::Json => json::write(&analysis, arguments.explain, out),
        Format::Text => text::write(&analysis, arguments, out),
    }
}

fn symbols(written: &Grammar, grammar: &Grammar, text: &str) -> Result<Vec<Symbol>> {
    let rules = written.rules.iter().filter(|rule| !rule.is_helper()).map(|rule| {
        let kept = grammar.rules.enumerate().find(|(_, kept)| kept.name == rule.name);
        (rule.name.clone(), kept.map(|(id, _)| Symbol::Rule(id)))
    });
    let tokens = token_vocabulary(grammar).words.into_iter().chain([("$".to_owned(), TokenId::END)]);
    let vocabulary = Vocabulary::new(rules.chain(tokens.map(|(word, token)| (word, Some(Symbol::Token(token))))));
    let text = as_read(grammar.notation, text);
    let mut symbols = Vec::new();
    for (meaning, range) in vocabulary.split(&text) {
        match (meaning, &text[range]) {
            (Some(Some(symbol)), _) => symbols.push(symbol),
            (Some(None), word) => {
                return Err(Failure::Call(format!("`{word}` is useless, so it was removed; pass `--keep-useless`")));
            }
            (None, word) if means_empty(grammar.notation, word) => {}
            (None, word) => return Err(Failure::unknown("symbol", word, vocabulary.words.keys().map(String::as_str))),
        }
    }
    Ok(symbols)
}

/// For FIRST and then FOLLOW of `rule`: each member, and why it is one.
pub fn reasons<'a>(grammar: &'a Grammar, sets: &Sets, rule: RuleId) -> [Vec<(&'a str, Vec<String>)>; 2] {
    let explained = |set, why: fn(&Sets, &Grammar, RuleId, TokenId) -> Vec<Reason>| {
        let clauses =
            |token| why(sets, grammar, rule, token).into_iter().map(|reason| reason.describe(grammar)).collect();
        let tokens = words::in_order(TokenSet::iter(set)).into_iter();
        tokens.map(|token| (words::token(grammar, token), clauses(token))).collect::<Vec<_>>()
    };
    let mut first = explained(&sets.first[rule], Sets::why_first);
    let vanishing = grammar.productions_of(rule).filter(|(_, production)| sets.is_nullable(&production.rhs));
    let vanishing = vanishing.filter(|(_, production)| !production.rhs.contains(&Symbol::Rule(rule)));
    if let Some((id, production)) = vanishing.min_by_key(|(_, production)| production.rhs.len()) {
        let text = production_text(grammar, id);
        let reason = if production.rhs.is_empty() {
            format!("there is `{text}`")
        } else {
            format!("each symbol of `{text}` can be empty")
        };
        first.push(("ε", vec![reason]));
    }
    [first, explained(&sets.follow[rule], Sets::why_follow)]
}
