//! Whether a grammar is in a class, and why not.

use super::tables::{Table, Tables, summary, summary_of_forks};
use super::words;
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis::Chain;
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::lr::{self, Automaton};
use sentential_core::{explain, ll, precedence};

/// The classes that are tried unless others are asked for.
pub const CLASSICAL: [Algorithm; 5] =
    [Algorithm::Ll1, Algorithm::Lr0, Algorithm::Slr1, Algorithm::Lalr1, Algorithm::Lr1];

pub struct Verdict {
    /// `None` if the grammar is too large to tell.
    pub holds: Option<bool>,
    /// The size of the table, and its conflicts.
    pub summary: String,
    /// The first few things that keep the grammar out of the class.
    pub reasons: Vec<String>,
    /// How many there are besides.
    pub more: usize,
}

impl Verdict {
    /// Whether the grammar is in the class of `tables`, with at most `most_reasons` reasons why not.
    pub fn of(tables: &Tables, most_reasons: usize) -> Verdict {
        let grammar = &tables.grammar;
        let verdict = |summary: String, total: usize, reasons: &mut dyn Iterator<Item = String>| Verdict {
            holds: Some(total == 0),
            summary,
            reasons: reasons.take(most_reasons).collect(),
            more: total.saturating_sub(most_reasons),
        };
        let of_table = match &tables.table {
            Table::Ll(table) => {
                let recursion =
                    table.left_recursion.iter().map(|chain| chain_text(grammar, chain, "is left-recursive"));
                let mut reasons =
                    recursion.chain(table.conflicts.iter().map(|conflict| ll_conflict(grammar, table, conflict)));
                let mut summary = if table.conflicts.is_empty() {
                    "no conflicts".to_owned()
                } else {
                    words::count(table.conflicts.len(), "conflict")
                };
                summary += if table.left_recursion.is_empty() { "" } else { ", left recursion" };
                summary += if table.climbed.is_empty() { "" } else { ", with precedence climbing" };
                summary += &settled(table.resolved.len());
                verdict(summary, table.left_recursion.len() + table.conflicts.len(), &mut reasons)
            }
            Table::Lr(automaton) if tables.has_forks() => {
                let proven = tables
                    .forking()
                    .iter()
                    .flat_map(explain::ambiguities)
                    .map(|(clashes, _)| clashes[0])
                    .collect::<Vec<_>>();
                let is_proven =
                    |cell: &&lr::Conflict| proven.iter().any(|it| (it.state, it.token) == (cell.state, cell.token));
                let ambiguous = automaton.conflicts.iter().filter(is_proven);
                let ambiguous = ambiguous.map(|cell| lr_conflict(grammar, automaton, cell) + "; both fit one text");
                let endless = automaton.endless().filter(|endless| !endless.meets_conflict);
                let reasons =
                    Vec::from_iter(ambiguous.chain(endless.map(|endless| endless_reduction(grammar, endless))));
                verdict(
                    summary_of_forks(automaton) + &settled(automaton.resolved.len()),
                    reasons.len(),
                    &mut reasons.into_iter(),
                )
            }
            Table::Lr(automaton) => {
                let conflicts = automaton.conflicts.iter().map(|conflict| lr_conflict(grammar, automaton, conflict));
                verdict(
                    summary(automaton) + &settled(automaton.resolved.len()),
                    automaton.conflicts.len() + automaton.endless().count(),
                    &mut conflicts.chain(automaton.endless().map(|endless| endless_reduction(grammar, endless))),
                )
            }
            Table::Operators(table) => {
                let summary = match table.conflicts.len() {
                    _ if !table.is_operator_grammar() => "not an operator grammar".to_owned(),
                    0 => "no conflicts".to_owned() + &settled(table.resolved.len()),
                    count => words::count(count, "conflict"),
                };
                verdict(
                    summary,
                    table.conflicts.len(),
                    &mut table.conflicts.iter().map(|conflict| operator_conflict(grammar, table, conflict)),
                )
            }
            Table::TooLarge(too_large) => {
                let summary = format!("too large: the construction stopped at {} states", too_large.states);
                Verdict { holds: None, summary, reasons: Vec::new(), more: 0 }
            }
            Table::Backtracking => verdict("no cycles".to_owned(), 0, &mut std::iter::empty()),
        };
        if of_table.holds != Some(true) {
            return of_table;
        }
        // A cycle mostly shows as conflicts, but precedence can hide those.
        let cycles = tables.forbidden_cycles();
        if !cycles.is_empty() {
            let mut reasons = cycles.iter().map(|chain| chain_text(grammar, chain, "derives itself"));
            return verdict(words::count(cycles.len(), "cycle"), cycles.len(), &mut reasons);
        }
        if tables.forbidden_level().is_some() {
            let reason = format!("`{}` cannot use precedence levels", tables.algorithm);
            return verdict(words::count(grammar.levels.len(), "precedence level"), 1, &mut std::iter::once(reason));
        }
        of_table
    }

    /// `yes`, `no` or `unknown`.
    pub fn answer(&self) -> &'static str {
        self.holds.map_or("unknown", |holds| if holds { "yes" } else { "no" })
    }
}

/// Why the table may have no conflict though the classical ones do.
pub fn multiplied_out(tables: &Tables) -> Option<String> {
    let forms = Vec::from_iter(tables.multiplied.as_ref()?.iter().map(|name| format!("`{name}`")));
    let forms = if forms.is_empty() { "some EBNF forms".to_owned() } else { words::listed(forms, "and") };
    Some(format!("it first multiplies out {forms}, which the classical methods keep as rules"))
}

fn settled(cells: usize) -> String {
    if cells == 0 {
        String::new()
    } else {
        format!(" ({} settled by precedence or preference)", words::count(cells, "cell"))
    }
}

/// `E is left-recursive: E → E + T`, where `what` is the middle part.
pub fn chain_text(grammar: &Grammar, chain: &Chain, what: &str) -> String {
    let links = chain.links.iter().map(|link| words::production(grammar, link.production)).collect();
    let hidden = chain.links.iter().flat_map(|link| &grammar.productions[link.production].rhs[..link.position]);
    let hidden: Vec<_> = hidden.map(|&symbol| grammar.name(symbol).to_owned()).collect();
    let because =
        if hidden.is_empty() { String::new() } else { format!(", as {} can be empty", words::listed(hidden, "and")) };
    format!("{} {what}: {}{because}", grammar.rules[chain.rule(grammar)].name, words::listed(links, "and"))
}

/// `M[S, a] has S → a and S → a b (FIRST/FIRST)`.
pub fn ll_conflict(grammar: &Grammar, table: &ll::Table, conflict: &ll::Conflict) -> String {
    let starts = |&&id: &&_| table.sets.can_start(&grammar.productions[id].rhs, conflict.token);
    let kind = match (conflict.kind, conflict.productions.iter().filter(starts).count()) {
        (ll::ConflictKind::Cell, 0) => "both can be empty",
        (ll::ConflictKind::Cell, 1) => "FIRST/FOLLOW",
        (ll::ConflictKind::Cell, _) => "FIRST/FIRST",
        _ => "precedence climbing cannot decide",
    };
    let productions = conflict.productions.iter().map(|&id| words::production(grammar, id)).collect();
    let (rule, token) = (&grammar.rules[conflict.rule].name, words::token(grammar, conflict.token));
    format!("M[{rule}, {token}] has {} ({kind})", words::listed(productions, "and"))
}

/// `state 4 on +: shift in E → E • + E, or reduce by E → E + E`.
pub fn lr_conflict(grammar: &Grammar, automaton: &Automaton, conflict: &lr::Conflict) -> String {
    let mut sides = Vec::new();
    if conflict.shift {
        let shifts = |&item: &lr::ItemId| automaton.items.next(item) == Some(Symbol::Token(conflict.token));
        let item = automaton.closure(grammar, conflict.state).into_iter().find(shifts);
        sides.push(
            item.map_or("accept".to_owned(), |item| format!("shift in {}", words::item(grammar, automaton, item))),
        );
    }
    sides.extend(conflict.reductions.iter().map(|&id| format!("reduce by {}", words::production(grammar, id))));
    format!("state {} on {}: {}", conflict.state.0, words::token(grammar, conflict.token), sides.join(", or "))
}

fn endless_reduction(grammar: &Grammar, endless: &lr::Loop) -> String {
    let (token, production) = (words::token(grammar, endless.token), words::production(grammar, endless.production));
    format!("state {} on {token}: reduce by {production} forever", endless.state.0)
}

/// One line, such as `+ ⋖ + and + ⋗ + hold at once`.
pub fn operator_conflict(grammar: &Grammar, table: &precedence::Table, conflict: &precedence::Conflict) -> String {
    use precedence::Conflict;
    let text = |production| words::production(grammar, production);
    match *conflict {
        Conflict::Empty(production) => format!("{} is empty", text(production)),
        Conflict::Adjacent { production, .. } => format!("{} has two rules side by side", text(production)),
        Conflict::Cell { top, next, .. } => {
            let (left, right) = (words::token(grammar, top), words::token(grammar, next));
            let claims =
                table.relations(top, next).into_iter().map(|relation| format!("{left} {} {right}", relation.sign()));
            format!("{} hold at once", words::listed(claims.collect(), "and"))
        }
        Conflict::Handles(first, second) => format!("one handle fits both {} and {}", text(first), text(second)),
        Conflict::Chains { from, to, productions: [first, second] } => {
            let (from, to) = (&grammar.rules[from].name, &grammar.rules[to].name);
            format!("{from} derives {to} through both {} and {}", text(first), text(second))
        }
    }
}
