//! The tables of `backtrack` and `operator_precedence`.

use super::grammar::encode;
use super::{Writer, words};
use crate::analysis::Sets;
use crate::grammar::{Grammar, RuleKind, Symbol};
use crate::ids::IdVec;
use crate::precedence::{Relation, Table};
use std::collections::HashMap;

const NONE: u32 = u32::MAX;

/// The argument of the runtime's `ChartTables::new`. Alternatives with `error` take part if `sets` counts them.
pub fn chart(grammar: &Grammar, sets: &Sets) -> Vec<u8> {
    let width = grammar.tokens.len().div_ceil(32);
    let (mut slots, mut firsts, mut offsets) = (Vec::new(), Vec::new(), HashMap::new());
    let mut add = |symbols: &[Symbol], production: u32, repeats: bool| {
        for dot in 0..=symbols.len() {
            let first = *offsets.entry(sets.first_of(&symbols[dot..])).or_insert_with_key(|tokens| {
                let offset = firsts.len();
                firsts.resize(offset + width, 0);
                tokens.iter().for_each(|token| firsts[offset + token.0 as usize / 32] |= 1 << (token.0 % 32));
                offset as u32
            });
            let flags = u32::from(sets.is_nullable(&symbols[dot..])) | u32::from(repeats) << 1;
            slots.push([symbols.get(dot).map_or(NONE, encode), production, dot as u32, first, flags]);
        }
        (slots.len() - symbols.len() - 1) as u32
    };
    for &entry in &grammar.entries {
        add(&[Symbol::Rule(entry)], NONE, false);
    }
    let mut starts = IdVec::filled(Vec::new(), grammar.rules.len());
    for rule in grammar.rules.ids() {
        for (id, production) in grammar.productions_of(rule).filter(|(_, production)| sets.counts(production)) {
            let is_list = grammar.rules[rule].kind == RuleKind::List;
            starts[rule].push(add(&production.rhs, id.0, is_list && production.starts_with_lhs()));
        }
    }
    let mut out = Writer::default();
    out.words([width as u32]);
    out.words(slots.into_iter().flatten());
    out.words(firsts);
    out.lists(starts.into_vec().into_iter().map(words));
    out.bytes
}

/// The argument of the runtime's `OperatorTables::new`. The table has no conflict.
pub fn operators(table: &Table) -> Vec<u8> {
    let tokens = table.handles.len();
    let mut relations = vec![0; tokens * tokens];
    for (&(top, next), claims) in &table.cells {
        relations[top.0 as usize * tokens + next.0 as usize] = match claims[0].0 {
            Relation::Yields => b'<',
            Relation::Equal => b'=',
            Relation::Takes => b'>',
        };
    }
    let mut out = Writer::default();
    out.section(&relations);
    out.lists(table.handles.iter().map(|productions| words(productions.iter().map(|production| production.0))));
    out.lists(table.chains.iter().map(|chain| words(chain.iter().flat_map(|(rule, last)| [rule.0, last.0]))));
    out.bytes
}
