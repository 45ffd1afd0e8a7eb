//! Where a stream can tell from a few bytes that a sentence has ended, and so needs to read it only once.
//!
//! In `Line ::= WORD+ "\n"`, only the last token of a sentence has a line break, so each one is a seam. In
//! `Object ::= "{" Member* % "," "}"`, line breaks are skipped. But no sentence has a `{` straight after a `}`, so a
//! line break between those two is a seam.

use crate::check::Checked;
use crate::compile::{CompiledParser, Hot};
use crate::descent::{Edge, Plan};
use crate::grammar::{Grammar, Symbol};
use crate::ids::RuleId;
use crate::lexer::Edges;
use crate::lexer::fast::ByteSet;
use crate::set::{RuleSet, TokenSet};
use std::cell::LazyCell;

#[derive(Clone, Copy)]
pub enum Seams {
    /// A sentence ends with the first `\n`.
    AfterBreak,
    /// It ends before the blanks that have the first line break after a token.
    BeforeBreak { blanks: ByteSet },
    /// None goes on from a byte of `last`, over blanks with a `\n`, to one of `first`. And recursive descent stops
    /// at the end of one by itself.
    Between { blanks: ByteSet, last: ByteSet, first: ByteSet },
}

/// The seams of each entry point, where it has any.
pub fn find(checked: &Checked, parser: &CompiledParser) -> Vec<Option<Seams>> {
    let grammar = &checked.grammar;
    let is_plain = !grammar.has_hooks() && !matches!(parser.hot, Hot::General(_));
    let lexer = checked.lexer.as_ref().filter(|lexer| is_plain && lexer.scanners().is_empty());
    let edges = LazyCell::new(|| lexer.map(|lexer| lexer.edges()));
    let (newline, breaks) = (ByteSet::range(b'\n', b'\n'), ByteSet::range(b'\n', b'\n') | ByteSet::range(b'\r', b'\r'));
    let seams = |&entry: &RuleId| {
        let last = final_tokens(grammar, entry);
        if lexer?.has_layout() {
            (last? == TokenSet::from_iter(lexer?.plain_newline())).then_some(())?;
            let edges = edges.as_ref().filter(|edges| !edges.in_tokens.intersects(breaks))?;
            return Some(Seams::BeforeBreak { blanks: edges.blanks? });
        }
        if last.is_some() && edges.as_ref()?.line_ends == last {
            return Some(Seams::AfterBreak);
        }
        let Hot::Descent(descent) = &parser.hot else { return None };
        (!grammar.lexer_needs_parser() && stops_by_itself(checked, &descent.plan, entry)).then_some(())?;
        let edges = edges.as_ref().filter(|edges| !edges.in_tokens.intersects(newline))?;
        let (blanks, first) = (edges.blanks?, first_bytes(edges, &checked.sets.first[entry]));
        Some(Seams::Between { blanks, last: never_before(checked, edges, first), first })
    };
    grammar.entries.iter().map(seams).collect()
}

/// The tokens that sentences end with, if they have them nowhere else.
fn final_tokens(grammar: &Grammar, entry: RuleId) -> Option<TokenSet> {
    // Each has two parts: for the symbols that do not end a sentence, and for those that do.
    let (mut tokens, mut rules) = ([TokenSet::new(), TokenSet::new()], [RuleSet::new(), RuleSet::new()]);
    let mut pending = vec![(entry, true)];
    while let Some((rule, is_final)) = pending.pop() {
        for (_, production) in grammar.productions_of(rule).filter(|(_, production)| !production.recovers()) {
            (!is_final || !production.rhs.is_empty()).then_some(())?;
            for (position, &symbol) in production.rhs.iter().enumerate() {
                let is_final = is_final && position + 1 == production.rhs.len();
                match symbol {
                    Symbol::Token(token) => _ = tokens[usize::from(is_final)].insert(token),
                    Symbol::Rule(rule) => {
                        pending.extend(rules[usize::from(is_final)].insert(rule).then_some((rule, is_final)))
                    }
                }
            }
        }
    }
    let [inner, last] = tokens;
    (!last.is_empty() && !last.intersects(&inner)).then_some(last)
}

/// Whether the plan makes no decision once it has taken the last token of a sentence.
fn stops_by_itself(Checked { sets, .. }: &Checked, plan: &Plan, entry: RuleId) -> bool {
    let (mut rules, mut nodes, mut seen) = (vec![entry], Vec::new(), RuleSet::new());
    while let Some(rule) = rules.pop() {
        if plan.rules[&rule].again.is_some() || sets.nullable.contains(rule) {
            return false;
        }
        nodes.extend(seen.insert(rule).then_some(plan.rules[&rule].start));
        while let Some(node) = nodes.pop().map(|id| &plan.nodes[id]) {
            for edge in node.edges() {
                match edge {
                    Edge::Call(goal, next) if plan.nodes[next].only_reduces() => rules.push(goal.rule),
                    Edge::Token(_, next) | Edge::Call(_, next) => nodes.push(next),
                    Edge::Reduce(_) | Edge::Exit if node.only_reduces() => {}
                    Edge::Reduce(_) | Edge::Exit => return false,
                }
            }
        }
    }
    true
}

fn first_bytes(edges: &Edges, tokens: &TokenSet) -> ByteSet {
    tokens.iter().map(|token| edges.first[token]).collect()
}

/// The bytes that end only tokens after which none can come that starts with one of `first`.
fn never_before(Checked { grammar, sets, .. }: &Checked, edges: &Edges, first: ByteSet) -> ByteSet {
    let mut last: ByteSet = edges.last.iter().copied().collect();
    for production in grammar.productions.iter() {
        for (position, token) in production.rhs.iter().enumerate().filter_map(|(at, it)| Some((at, it.token()?))) {
            if first_bytes(edges, &sets.predict_rest(production.lhs, &production.rhs[position + 1..])).intersects(first)
            {
                last = last & !edges.last[token];
            }
        }
    }
    last
}
