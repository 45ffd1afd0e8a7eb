//! The LL(1) table, ACTION and GOTO, and precedence relations. A conflict links to its explanation.

use super::conflicts::{self, Explained, Role};
use super::store::Store;
use super::text;
use crate::load::Loaded;
use crate::model::classes::Verdict;
use crate::model::tables::Table;
use crate::model::words;
use maud::{Markup, html};
use sentential_core::algorithm::Algorithm;
use sentential_core::grammar::Symbol;
use sentential_core::ids::{Id, RuleId, TokenId};
use sentential_core::lr::{Action, Automaton, Conflict};
use sentential_core::set::TokenSet;
use sentential_core::trace::is_synch;
use sentential_core::{ll, precedence};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// A table with more cells is shown a row at a time.
const MAX_CELLS: usize = 12_000;
/// And so is an LL(1) table with more columns, as its cells are wide.
const MAX_PREDICTIVE_COLUMNS: usize = 32;
const MAX_PRODUCTIONS_IN_CELL: usize = 6;
const MAX_CONFLICTS_LISTED: usize = 200;
const MAX_FOLDED_BYTES: usize = 256 << 10;

pub fn section(loaded: &Loaded, all: &[Explained], store: &Store) -> Markup {
    let table = |explained: &Explained| match &explained.tables.table {
        _ if explained.role == Role::LeftOut => Some(html! {}),
        Table::Ll(table) => Some(predictive(explained, table, store)),
        Table::Lr(automaton) => Some(action_and_goto(explained, automaton)),
        Table::Operators(table) => Some(relations(explained, table, store)),
        Table::TooLarge(_) => Some(html! { p { "There is no table." } }),
        Table::Backtracking => None,
    };
    html! {
        p.muted {
            "A " span.legend.conflict { "conflict" } " leads to its explanation. In a " span.legend.settled { "settled" }
            " cell, precedence or preference chose among several entries."
        }
        @for explained in all {
            @if let Some(table) = table(explained) {
                @let heading = html! {
                    h3 id={ (explained.prefix()) "-table" } {
                        (words::class(explained.tables.algorithm)) " " span.muted { (Verdict::of(explained.tables, 0).summary) }
                    }
                };
                @if explained.role == Role::Main { (heading) (table) } @else {
                    @let body = html! { (table) (conflicts::explanations(loaded, explained, false, store)) };
                    details.class {
                        summary { (heading) }
                        @if explained.role == Role::Folded && body.0.len() <= MAX_FOLDED_BYTES { (body) } @else {
                            p { "It is too large for this page. " code { "sentential table --algorithm " (explained.tables.algorithm) } " prints it." }
                        }
                    }
                }
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    /// With the number of its explanation.
    Conflict(usize),
    Settled,
    Plain,
}

impl Mark {
    fn of(explained: &Explained, row: usize, token: TokenId, is_settled: bool) -> Mark {
        explained.of_cell(row, token).map_or(if is_settled { Mark::Settled } else { Mark::Plain }, Mark::Conflict)
    }

    fn cell(self, explained: &Explained, content: Markup) -> Markup {
        html! {
            @match self {
                Mark::Conflict(number) => td.conflict { a href=(explained.link(number)) { (content) } },
                Mark::Settled => td.settled { (content) },
                Mark::Plain => td { (content) },
            }
        }
    }
}

/// A table whose columns are the tokens. `entry` gives `None` for an empty cell.
fn by_token<E: Ord>(
    explained: &Explained,
    store: &Store,
    (corner, rows): (&str, &[&str]),
    most_columns: usize,
    entry: impl Fn(usize, TokenId) -> Option<(Mark, E)>,
    content: impl Fn(&E) -> Markup,
) -> Markup {
    let grammar = &explained.tables.grammar;
    let (tokens, kind) = (words::in_order(grammar.used_tokens()), format!("{}-row", explained.prefix()));
    let cell = |(mark, entry): &(Mark, E)| mark.cell(explained, content(entry));
    if tokens.len() <= most_columns && tokens.len() * rows.len() <= MAX_CELLS {
        return html! {
            div.card.sheet { table.grid {
                thead { tr { th { (corner) } @for &token in &tokens { th.token { (words::token(grammar, token)) } } } }
                @for (row, name) in rows.iter().enumerate() {
                    tr id={ (kind) "-" (row) } {
                        th { (name) }
                        @for &token in &tokens { @if let Some(entry) = entry(row, token) { (cell(&entry)) } @else { td {} } }
                    }
                }
            } }
        };
    }
    let one_row = |Range { start: row, .. }| {
        let mut columns: BTreeMap<(Mark, E), TokenSet> = BTreeMap::new();
        for (token, entry) in tokens.iter().filter_map(|&token| Some((token, entry(row, token)?))) {
            columns.entry(entry).or_default().insert(token);
        }
        html! {
            div.card.sheet id={ (kind) "-" (row) } { table.plain {
                thead { tr { th { "Entry" } th { "When the next token is" } } }
                @for (entry, tokens) in &columns { tr { (cell(entry)) td { (store.set(tokens, false)) } } }
            } }
        }
    };
    store.parts(&kind, rows, true, one_row)
}

fn predictive(explained: &Explained, table: &ll::Table, store: &Store) -> Markup {
    let grammar = &explained.tables.grammar;
    let with_synch = explained.tables.algorithm == Algorithm::Ll1Table;
    let settled: BTreeSet<_> = table.resolved.iter().map(|each| (each.conflict.rule, each.conflict.token)).collect();
    let disputed: BTreeMap<_, _> = table.conflicts.iter().map(|each| ((each.rule, each.token), each)).collect();
    let entry = |row: usize, token| {
        let rule = RuleId::new(row);
        let productions = match disputed.get(&(rule, token)) {
            Some(conflict) => conflict.productions.clone(),
            None => Vec::from_iter(table.production(rule, token)),
        };
        let is_shown = !productions.is_empty() || (with_synch && is_synch(table, rule, token));
        is_shown.then(|| (Mark::of(explained, row, token, settled.contains(&(rule, token))), productions))
    };
    let content = |productions: &Vec<_>| {
        html! {
            @for &id in productions.iter().take(MAX_PRODUCTIONS_IN_CELL) { div { (text::cut(&words::production(grammar, id))) } }
            @if productions.len() > MAX_PRODUCTIONS_IN_CELL { div { "and " (productions.len() - MAX_PRODUCTIONS_IN_CELL) " more" } }
            @if productions.is_empty() { span.muted { "synch" } }
        }
    };
    let rows: Vec<&str> = grammar.rules.iter().map(|rule| rule.name.as_str()).collect();
    html! {
        (by_token(explained, store, ("Rule", &rows), MAX_PREDICTIVE_COLUMNS, entry, content))
        @if !table.climbed.is_empty() {
            p.muted {
                "Precedence climbing parses the left-recursive alternatives of"
                @for (index, rule) in table.climbed.iter().enumerate() { (if index == 0 { " " } else { ", " }) code { (text::symbol(grammar, Symbol::Rule(rule))) } } "."
            }
        }
    }
}

fn relations(explained: &Explained, table: &precedence::Table, store: &Store) -> Markup {
    let grammar = &explained.tables.grammar;
    let tokens = words::in_order(grammar.used_tokens());
    let rows: Vec<&str> = tokens.iter().map(|&token| words::token(grammar, token)).collect();
    let settled: BTreeSet<_> = table.resolved.iter().collect();
    let entry = |row: usize, next| {
        let top = tokens[row];
        let (mark, relations) =
            (Mark::of(explained, top.index(), next, settled.contains(&(top, next))), table.relations(top, next));
        (mark != Mark::Plain || !relations.is_empty()).then_some((mark, relations))
    };
    let signs = |relations: &Vec<precedence::Relation>| {
        html! { (Vec::from_iter(relations.iter().map(|relation| relation.sign())).join(" / ")) }
    };
    html! {
        @if table.is_operator_grammar() {
            (by_token(explained, store, ("Top", &rows), usize::MAX, entry, signs))
            div.card.sheet { table.plain {
                thead { tr { th { "Rule" } th { "LEADING" } th { "TRAILING" } } }
                @for rule in grammar.rules.ids() {
                    tr {
                        th { (text::symbol(grammar, Symbol::Rule(rule))) }
                        td { (store.set(&table.leading[rule], false)) }
                        td { (store.set(&table.trailing[rule], false)) }
                    }
                }
            } }
        } @else { p { "There is no table, as this is not an operator grammar. " a href=(explained.link(0)) { "See why." } } }
    }
}

fn action_and_goto(explained: &Explained, automaton: &Automaton) -> Markup {
    let grammar = &explained.tables.grammar;
    let tokens = words::in_order(grammar.used_tokens());
    if automaton.states.len() * (tokens.len() + grammar.rules.len()) > MAX_CELLS {
        return only_conflicts(explained, automaton);
    }
    let settled: BTreeSet<_> = automaton.resolved.iter().map(|cell| (cell.state, cell.token)).collect();
    let merged = explained.tables.merged_states();
    let action = |state, token| {
        let (mark, words) = (
            Mark::of(explained, Id::index(state), token, settled.contains(&(state, token))),
            explained.actions(automaton, state, token),
        );
        let content = html! {
            @match automaton.cell(state, token)[..] {
                [Action::Shift(target)] => a href=(explained.link_to_state(target.index())) { (words) },
                [Action::Reduce(id)] => span title=(words::production(grammar, id)) { (words) },
                _ => (words),
            }
        };
        mark.cell(explained, content)
    };
    html! {
        div.beside {
            div.card.sheet { table.grid.compact {
                thead {
                    tr {
                        th {} th colspan=(tokens.len()) { "ACTION" } th.ruled colspan=(grammar.rules.len()) { "GOTO" }
                        @if merged.is_some() { th.ruled { "Merges" } }
                    }
                    tr {
                        th { "State" }
                        @for &token in &tokens { th.token { (words::token(grammar, token)) } }
                        @for (id, rule) in grammar.rules.enumerate() { th.rule.ruled[id.0 == 0] { (rule.name) } }
                        @if merged.is_some() { th.ruled { "LR(1) states" } }
                    }
                }
                @for (id, state) in automaton.reachable() {
                    tr {
                        th { a href=(explained.link_to_state(id.index())) { (id.0) } }
                        @for &token in &tokens { (action(id, token)) }
                        @for rule in grammar.rules.ids() {
                            td.ruled[rule.0 == 0] { @if let Some(target) = state.goto(rule) { a href=(explained.link_to_state(target.index())) { (target.0) } } }
                        }
                        @if let Some(merged) = &merged {
                            td.ruled.muted { (words::listed(merged[id].iter().map(|each| each.0.to_string()).collect(), "and")) }
                        }
                    }
                }
            } }
            (productions(explained))
        }
    }
}

fn only_conflicts(explained: &Explained, automaton: &Automaton) -> Markup {
    let listed = &automaton.conflicts[..automaton.conflicts.len().min(MAX_CONFLICTS_LISTED)];
    html! {
        p {
            "The table is large, so each row is shown " a href=(explained.link_to_state(0)) { "with its state" } "."
            @if listed.len() < automaton.conflicts.len() { " These are its first " (listed.len()) " conflicts." }
            @else if !listed.is_empty() { " These are its conflicts." }
        }
        @if !listed.is_empty() {
            div.card.sheet { table.plain {
                thead { tr { th { "State" } th { "Token" } th { "ACTION" } } }
                @for &Conflict { state, token, .. } in listed {
                    tr {
                        th { a href=(explained.link_to_state(state.index())) { (state.0) } }
                        td { kbd { (words::token(&explained.tables.grammar, token)) } }
                        (Mark::of(explained, state.index(), token, false).cell(explained, html! { (explained.actions(automaton, state, token)) }))
                    }
                }
            } }
        }
    }
}

fn productions(explained: &Explained) -> Markup {
    let grammar = &explained.tables.grammar;
    html! {
        div.card.sheet { table.plain {
            thead { tr { th colspan="2" { "Productions" } } }
            @for &entry in &grammar.entries {
                @let start = Symbol::Rule(entry);
                tr { td.number { "0" } td.production { (words::augmented(grammar, start)) " → " (text::symbol(grammar, start)) } }
            }
            @for id in grammar.productions.ids() {
                tr { td.number { (explained.numbers[id]) } td.production { (text::production(grammar, id)) } }
            }
        } }
    }
}
