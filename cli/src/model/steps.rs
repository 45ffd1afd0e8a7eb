//! The steps of a trace and of a derivation, in words.

use super::input::Input;
use super::tables::{Table, Tables};
use super::words;
use sentential::__private::Fate;
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::TokenId;
use sentential_core::lr::Action;
use sentential_core::trace::{self, Entry, Form, Move, Step, Trace};

/// A row shows this much of the stack and of the input, so that a trace does not grow with the square of its length.
const MAX_SYMBOLS_SHOWN: usize = 24;

pub struct Row {
    /// Bottom first, for an LR parser.
    pub states: Option<String>,
    /// Top first for a top-down parser, so that it reads on from what was matched; else bottom first.
    pub symbols: String,
    /// Between the top token and the next, under operator precedence.
    pub relation: Option<String>,
    pub input: String,
    pub action: String,
}

/// The columns of one step of a trace.
pub fn row(tables: &Tables, trace: &Trace, input: &Input, step: &Step) -> Row {
    let grammar = &tables.grammar;
    let entries: Vec<Entry> = trace.entries(step.stack).take(MAX_SYMBOLS_SHOWN + 1).collect();
    let is_cut = entries.len() > MAX_SYMBOLS_SHOWN;
    let (mut states, mut symbols) = (Vec::new(), Vec::new());
    for entry in entries.iter().take(MAX_SYMBOLS_SHOWN) {
        match *entry {
            Entry::Symbol(symbol) => symbols.push(grammar.name(symbol).to_owned()),
            Entry::State(symbol, state) => {
                symbols.extend(symbol.map(|symbol| grammar.name(symbol).to_owned()));
                states.push(state.0.to_string());
            }
            Entry::Operators { rule, .. } => symbols.push(format!("{}⋯", grammar.rules[rule].name)),
            Entry::End(_) => {}
        }
    }
    symbols.push(if is_cut { "…" } else { "$" }.to_owned());
    states.extend(is_cut.then(|| "…".to_owned()));
    states.reverse();
    if !tables.is_top_down() {
        symbols.reverse();
    }
    let end = input.tokens.len().min(step.position + MAX_SYMBOLS_SHOWN);
    let rest = (step.position..end).map(|position| token_at(grammar, input, position));
    let rest: Vec<&str> = rest.chain([if end < input.tokens.len() { "…" } else { "$" }]).collect();
    Row {
        states: tables.automaton().map(|_| states.join(" ")),
        symbols: symbols.join(" "),
        relation: relation(tables, &entries, input, step),
        input: rest.join(" "),
        action: action(tables, entries.first().copied(), input, step),
    }
}

fn relation(tables: &Tables, entries: &[Entry], input: &Input, step: &Step) -> Option<String> {
    let Table::Operators(table) = &tables.table else { return None };
    let top = entries
        .iter()
        .find_map(|entry| if let Entry::Symbol(Symbol::Token(token)) = entry { Some(*token) } else { None });
    let (top, next) = (top.unwrap_or(TokenId::END), input.tokens.get(step.position).copied().unwrap_or(TokenId::END));
    let (left, right) = (words::token(&tables.grammar, top), token_at(&tables.grammar, input, step.position));
    Some(match trace::relation(table, top, next) {
        Some(relation) => format!("{left} {} {right}", relation.sign()),
        None if step.action == Move::Accept => String::new(),
        None => "none".to_owned(),
    })
}

/// The token's name, or else the text that is not a token.
fn token_at<'a>(grammar: &'a Grammar, input: &'a Input, position: usize) -> &'a str {
    match input.token(position) {
        Some(token) => words::token(grammar, token),
        None => input.text(position).lines().next().unwrap_or(""),
    }
}

fn action(tables: &Tables, top: Option<Entry>, input: &Input, step: &Step) -> String {
    let grammar = &tables.grammar;
    let numbered = |id| words::numbered(grammar, id);
    let next = token_at(grammar, input, step.position);
    let text = match step.action {
        Move::Predict(production) => format!("predict {}", numbered(production)),
        Move::Match(token) => format!("match {}", grammar.tokens[token].name),
        Move::Climb(production) => format!("climb {}", numbered(production)),
        Move::Descend => format!("{next} binds no tighter: return"),
        Move::Shift(state) => format!("shift {}", state.0),
        Move::Take => "shift".to_owned(),
        Move::Reduce(production) => format!("reduce {}", numbered(production)),
        Move::Try(production) => format!("try {}", numbered(production)),
        Move::Fail => match top {
            Some(Entry::Symbol(Symbol::Token(wanted))) => {
                format!("fail: {next} is not {}", grammar.tokens[wanted].name)
            }
            Some(_) => "fail: the input is too short for the stack".to_owned(),
            None => format!("fail: {next} is left over"),
        },
        Move::Reset(production) => format!("reset: give up {}", words::production(grammar, production)),
        Move::Skip => format!("error: skip {next}"),
        Move::Pop(symbol @ Symbol::Token(_)) => format!("error: pop {}, which is missing", grammar.name(symbol)),
        Move::Pop(symbol) => format!("error: pop {} (synch on {next})", grammar.name(symbol)),
        Move::Accept => "accept".to_owned(),
        Move::Finish => "end, after errors".to_owned(),
        Move::Error => "error".to_owned(),
        Move::TooDeep => "error: nested too deeply".to_owned(),
    };
    match (step.conflict, tables.has_forks()) {
        (true, true) => text + "  (chosen by looking ahead)",
        (true, false) => text + "  (chosen in a conflict)",
        (false, _) => text,
    }
}

/// A line for each reading at the fork of `step`.
pub fn readings(tables: &Tables, trace: &Trace, input: &Input, step: &Step, fates: &[Fate]) -> Vec<String> {
    let (Some(automaton), Some(Entry::State(_, state))) = (tables.automaton(), trace.entries(step.stack).next()) else {
        return Vec::new();
    };
    let (grammar, token) = (&tables.grammar, input.token(step.position).unwrap_or(TokenId::END));
    let line = |(index, (action, fate)): (usize, (Action, &Fate))| {
        let action = match action {
            Action::Shift(target) => format!("shift {}", target.0),
            Action::Reduce(production) => format!("reduce {}", words::numbered(grammar, production)),
            Action::Accept | Action::Error => "accept".to_owned(),
        };
        let fate = match *fate {
            Fate::Chosen => "goes on".to_owned(),
            Fate::Ends(0) => format!("cannot take {}", token_at(grammar, input, step.position)),
            Fate::Ends(taken) => {
                let next = token_at(grammar, input, step.position + taken);
                format!("takes {}, but not {next}", words::count(taken, "token"))
            }
            Fate::Loses => "fits too, but does not weigh more".to_owned(),
            Fate::Unknown => "is not chosen".to_owned(),
        };
        format!("reading {}: {action}  ({fate})", index + 1)
    };
    automaton.cell(state, token).into_iter().zip(fates).enumerate().map(line).collect()
}

/// A sentential form, with `⟦ ⟧` around the symbols that the last step wrote.
pub fn form(grammar: &Grammar, form: &Form) -> String {
    let Some((_, range)) = &form.rewritten else { return grammar.names(&form.symbols) };
    let plain = |symbols: &[Symbol]| symbols.iter().map(|&symbol| grammar.name(symbol).to_owned()).collect::<Vec<_>>();
    let marked = vec![format!("⟦{}⟧", grammar.names(&form.symbols[range.clone()]))];
    [plain(&form.symbols[..range.start]), marked, plain(&form.symbols[range.end..])].concat().join(" ")
}
