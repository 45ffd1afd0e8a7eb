//! One parse, by whichever algorithm.

use super::input::Input;
use super::tables::{Table, Tables};
use super::words;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::Grammar;
use sentential_core::ids::{Place, TokenId};
use sentential_core::lr::{Automaton, Kind};
use sentential_core::notation::Notation;
use sentential_core::trace::{self, Stuck, Trace};

/// In tokens. For no more than this, the general parser is quicker than building an automaton.
const SHORT_INPUT: usize = 200;

#[derive(Clone, Copy, Default)]
pub struct Wanted {
    /// Keep each step.
    pub steps: bool,
    /// Panic mode, with an LL(1) table.
    pub recover: bool,
}

/// With conflicts it goes on as yacc does, or with the earliest production.
pub fn run(tables: &Tables, entry: usize, tokens: &[TokenId], wanted: Wanted) -> Trace {
    let (grammar, start) = (&tables.grammar, tables.grammar.entries[entry]);
    match &tables.table {
        Table::Ll(table) => trace::predictive(grammar, table, start, tokens, wanted.steps, wanted.recover),
        Table::Lr(automaton) => trace::shift_reduce(grammar, automaton, entry, tokens, wanted.steps),
        Table::Operators(table) => {
            let mut trace = trace::operator_precedence(grammar, table, start, tokens, wanted.steps);
            // The relations may notice an error late, and cannot say what was expected.
            if trace.tree.is_none()
                && let Some(exact) = trace::all_trees(grammar, &tables.sets, start, tokens, 0).error
            {
                trace.errors = vec![exact];
            }
            trace
        }
        // An LR(1) grammar has one tree at most, and this finds it in linear time.
        Table::None
            if !wanted.steps
                && tokens.len() > SHORT_INPUT
                && let Ok(automaton) = Automaton::build(grammar, &tables.sets, Kind::MinimalLr1)
                && automaton.conflicts.is_empty()
                && automaton.resolved.is_empty() =>
        {
            trace::shift_reduce(grammar, &automaton, entry, tokens, false)
        }
        Table::None | Table::TooLarge(_) => {
            // The plain search is only for show: it may give up where the chart does not.
            let mut trace =
                if wanted.steps { trace::backtrack(grammar, &tables.sets, start, tokens) } else { Trace::default() };
            let forest = trace::all_trees(grammar, &tables.sets, start, tokens, 1);
            trace.errors = forest.error.into_iter().collect();
            trace.tree = forest.trees.into_iter().next();
            trace.gave_up |= forest.gave_up && trace.tree.is_none();
            trace
        }
    }
}

/// ``expected `)` or `+`, found `*` ``. Its place stands for `input.span(stuck.position)`.
pub fn syntax_error(grammar: &Grammar, input: &Input, stuck: &Stuck) -> Diagnostic {
    const LONGEST_QUOTE: usize = 40;
    let name = |token: TokenId| match &grammar.tokens[token] {
        _ if token == TokenId::END => "end of input".to_owned(),
        token if grammar.notation == Notation::Rust && !token.declared => {
            format!("`{}`", token.name.get(1..token.name.len() - 1).unwrap_or(&token.name))
        }
        token => format!("`{}`", token.name),
    };
    let expected = words::listed(words::in_order(stuck.expected.iter()).into_iter().map(name).collect(), "or");
    let text = input.text(stuck.position);
    let text = text[..text.floor_char_boundary(LONGEST_QUOTE)].replace('\n', "\\n");
    let found = match input.tokens.get(stuck.position) {
        None => "end of input".to_owned(),
        Some(token) if token.0 as usize >= grammar.tokens.len() => {
            format!("`{text}`, which is no token of the grammar")
        }
        Some(_) => format!("`{text}`"),
    };
    let title =
        if expected.is_empty() { format!("unexpected {found}") } else { format!("expected {expected}, found {found}") };
    Diagnostic::error(Place(0), title)
}
