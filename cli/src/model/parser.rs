//! One parse, by whichever algorithm.

use super::classes::{Verdict, chain_text};
use super::forest::{self, Forest};
use super::input::{Input, InputError};
use super::runtime::{self, Runtime};
use super::tables::{Table, Tables};
use super::tokeniser::Tokeniser;
use super::words;
use crate::arguments::Sentences;
use crate::load::Loaded;
use crate::{Failure, Result};
use sentential::__private::{ChartTables, Fate};
use sentential::{ErrorKind, ParseError};
use sentential_core::algorithm::Algorithm;
use sentential_core::check::check;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::Grammar;
use sentential_core::ids::TokenId;
use sentential_core::lr::{Automaton, Kind};
use sentential_core::notation::{Notation, floor_boundary};
use sentential_core::trace::{self, Stuck, Trace};
use sentential_core::{analysis, compile};
use std::cell::OnceCell;

/// In tokens. For no more than this, the general parser is quicker than building an automaton.
const SHORT_INPUT: usize = 200;

#[derive(Clone, Copy, Default)]
pub struct Wanted {
    /// Keep each step.
    pub steps: bool,
    /// Panic mode, with an LL(1) table.
    pub recover: bool,
}

pub struct InputParser<'a> {
    pub loaded: &'a Loaded,
    pub tables: &'a Tables,
    /// An index into the grammar's entry points.
    pub entry: usize,
    pub tokeniser: Tokeniser<'a>,
    runtime: OnceCell<Option<Runtime>>,
    chart: OnceCell<&'static ChartTables>,
}

/// With neither a tree nor an error, the parse reached its step limit.
pub struct Parsed {
    /// It has a tree only if there is no error.
    pub trace: Trace,
    pub errors: Vec<InputError>,
    /// Under `glr`, for each step of the trace that is in a conflict, what became of each of its actions.
    pub forks: Vec<Vec<Fate>>,
}

/// The conflicts of a parser's table that no `%expect` announces.
pub struct Conflicts {
    pub title: String,
    pub notes: Vec<String>,
    /// Whether the notation says what the parser does in them, as yacc's does.
    pub have_meaning: bool,
}

impl<'a> InputParser<'a> {
    /// Fails if `--start` names no entry point, or if the lexer has errors.
    pub fn new(loaded: &'a Loaded, tables: &'a Tables, sentences: &Sentences) -> Result<Self> {
        let entry = tables.entry(sentences.start.as_deref())?;
        let tokeniser = Tokeniser::new(loaded, tables, entry, sentences.tokens)?;
        Ok(InputParser { loaded, tables, entry, tokeniser, runtime: OnceCell::new(), chart: OnceCell::new() })
    }

    /// The conflicts to warn of, if any. Fails if the parser cannot run on this grammar at all.
    pub fn conflicts(&self) -> Result<Option<Conflicts>> {
        let InputParser { loaded, tables, .. } = *self;
        let (grammar, algorithm) = (&tables.grammar, tables.algorithm);
        let refuse =
            |place, title: String, help: &str| Err(loaded.origin.fail(&[Diagnostic::error(place, title).help(help)]));
        if let Some(place) = tables.forbidden_level() {
            return refuse(
                place,
                format!("`{algorithm}` cannot use precedence levels"),
                "use `--algorithm auto`, which can",
            );
        }
        let place = |chain: &analysis::Chain| grammar.productions[chain.links[0].production].place;
        if let Some(chain) = tables.forbidden_cycles().first() {
            return refuse(
                place(chain),
                chain_text(grammar, chain, "derives itself"),
                "`parse --all` works on any grammar",
            );
        }
        if let Table::Ll(table) = &tables.table
            && let Some(chain) = table.left_recursion.first()
        {
            let help = "a predictive parser would never end; `transform --remove-left-recursion` rewrites the grammar";
            return refuse(place(chain), chain_text(grammar, chain, "is left-recursive"), help);
        }
        if matches!(&tables.table, Table::Operators(table) if !table.is_operator_grammar()) {
            let reason = Verdict::of(tables, 1).reasons.concat();
            return Err(Failure::Error(format!("this is not an operator grammar: {reason}")));
        }
        if !tables.has_conflicts() || tables.is_as_expected(&loaded.expected) {
            return Ok(None);
        }
        let choice = match &tables.table {
            Table::Lr(automaton) if automaton.conflicts.is_empty() => "this parse stops with an error if it gets there",
            Table::Lr(_) => "in a conflict this parse shifts, or else reduces by the earliest production, as yacc does",
            Table::Operators(_) => "in a conflict this parse shifts, or else reduces by the earliest production",
            _ => "in a conflict this parse takes the earliest production",
        };
        let verdict = Verdict::of(tables, 1);
        let title = format!("the {} table has {}", words::class(algorithm), verdict.summary);
        let all = "if the grammar is ambiguous, `parse --all` shows every tree of an input";
        let notes = verdict.reasons.into_iter().chain([choice, all].map(str::to_owned)).collect();
        let have_meaning =
            grammar.notation == Notation::Yacc && tables.automaton().is_some_and(|lr| lr.endless().next().is_none());
        Ok(Some(Conflicts { title, notes, have_meaning }))
    }

    /// The textbook's parse. For a `grammar!`, the generated parser decides the error and the depth.
    pub fn parse(&self, input: &Input, wanted: Wanted) -> Parsed {
        let (mut trace, forks) = match self.tables.automaton().filter(|_| self.tables.has_forks()) {
            Some(automaton) => self.trace_with_forks(automaton, input, wanted),
            None => (self.trace(&input.tokens, wanted), Vec::new()),
        };
        let is_decided = trace.tree.is_some() || !trace.errors.is_empty();
        let has_recovered = wanted.recover && !trace.errors.is_empty();
        let Some(error) = (is_decided && !has_recovered).then(|| self.generated_error(input)).flatten() else {
            let errors = trace.errors.iter().map(|stuck| syntax_error(&self.tables.grammar, input, stuck));
            return Parsed { errors: errors.collect(), trace, forks };
        };
        if error.kind() == ErrorKind::TooDeep {
            trace.stop_too_deep(input.spans.partition_point(|span| span.start < error.span().start));
        }
        trace.tree = None;
        Parsed { trace, errors: vec![InputError::from(&error)], forks }
    }

    /// The runtime makes the choices, and the textbook's parser follows them.
    fn trace_with_forks(&self, automaton: &Automaton, input: &Input, wanted: Wanted) -> (Trace, Vec<Vec<Fate>>) {
        let (grammar, lexer) = (&self.tables.grammar, &mut *self.tokeniser.lexer(input));
        let interpreter = self.runtime().map(|runtime| runtime.interpreter(self.entry, &input.bytes, lexer));
        let forks = interpreter.map(|interpreter| interpreter.watch_forks(wanted.steps)).unwrap_or_default();
        let choices =
            Vec::from_iter(forks.iter().filter_map(|fates| fates.iter().position(|&fate| fate == Fate::Chosen)));
        (trace::shift_reduce_choosing(grammar, automaton, self.entry, &input.tokens, wanted.steps, &choices), forks)
    }

    /// The first `most` trees of `tokens`, whatever the algorithm and the precedence.
    pub fn all_trees(&self, tokens: &[TokenId], most: usize) -> Forest {
        let Tables { grammar, sets, .. } = self.tables;
        let chart = self.chart.get_or_init(|| runtime::chart_tables(grammar, sets));
        forest::all_trees(grammar, chart, self.entry, tokens, most)
    }

    /// Whether the generated parser would accept `text`.
    pub fn accepts(&self, text: &[u8]) -> bool {
        self.tokeniser.split(String::new(), text.to_vec()).is_ok_and(|input| self.generated_error(&input).is_none())
    }

    /// The automaton's machine, which is packed once.
    fn runtime(&self) -> Option<&Runtime> {
        self.runtime.get_or_init(|| Some(Runtime::new(&self.tables.grammar, &self.tables.machine()?))).as_ref()
    }

    fn generated_error(&self, input: &Input) -> Option<ParseError> {
        (self.tables.grammar.notation == Notation::Rust || self.tables.has_forks()).then_some(())?;
        let (source, lexer) = (&input.bytes, &mut *self.tokeniser.lexer(input));
        match self.runtime() {
            Some(runtime) => runtime.interpreter(self.entry, source, lexer).check().err(),
            None => runtime::first_error(
                &check(&self.loaded.surface, self.tables.algorithm).ok()?,
                self.entry,
                source,
                lexer,
            ),
        }
    }

    /// What can go on after an error in this parser's language, if anything can.
    pub fn repairer(&self) -> Result<Option<Runtime>> {
        let built;
        let tables = match &self.tables.table {
            Table::Lr(_) => self.tables,
            // An LR parser would accept what the preferences rule out.
            Table::Ll(table) if table.needs_prefer() => {
                let Ok(checked) = check(&self.loaded.surface, self.tables.algorithm) else { return Ok(None) };
                return Ok(compile::parser(&checked).cold.map(|machine| Runtime::new(&checked.grammar, &machine)));
            }
            _ => {
                built = Tables::build(self.loaded, Algorithm::Auto, false)?;
                if built.has_conflicts() {
                    return Ok(None);
                }
                &built
            }
        };
        let machine = tables.machine().filter(|_| analysis::cycles(&tables.grammar, &tables.sets).is_empty());
        Ok(machine.map(|machine| Runtime::new(&tables.grammar, &machine)))
    }

    /// With conflicts it goes on as yacc does, or with the earliest production.
    pub fn trace(&self, tokens: &[TokenId], wanted: Wanted) -> Trace {
        let InputParser { tables, entry, .. } = *self;
        let (grammar, start) = (&tables.grammar, tables.grammar.entries[entry]);
        match &tables.table {
            Table::Ll(table) => trace::predictive(grammar, table, start, tokens, wanted.steps, wanted.recover),
            Table::Lr(automaton) => trace::shift_reduce(grammar, automaton, entry, tokens, wanted.steps),
            Table::Operators(table) => {
                let mut trace = trace::operator_precedence(grammar, table, start, tokens, wanted.steps);
                // The relations may notice an error late, and cannot say what was expected.
                if trace.tree.is_none()
                    && let Some(exact) = self.all_trees(tokens, 0).error
                {
                    trace.errors = vec![exact];
                }
                trace
            }
            Table::Backtracking | Table::TooLarge(_) => {
                // An LR(1) grammar has one tree at most, and this finds it in linear time.
                if matches!(tables.table, Table::Backtracking)
                    && !wanted.steps
                    && tokens.len() > SHORT_INPUT
                    && let Ok(automaton) = Automaton::build(grammar, &tables.sets, Kind::MinimalLr1)
                    && automaton.conflicts.is_empty()
                    && automaton.resolved.is_empty()
                {
                    return trace::shift_reduce(grammar, &automaton, entry, tokens, false);
                }
                // The plain search is only for show: it may give up where the chart does not.
                let mut trace = if wanted.steps {
                    trace::backtrack(grammar, &tables.sets, start, tokens)
                } else {
                    Trace::default()
                };
                let forest = self.all_trees(tokens, 1);
                trace.errors = forest.error.into_iter().collect();
                trace.tree = forest.trees.into_iter().next();
                trace.gave_up |= forest.gave_up && trace.tree.is_none();
                trace
            }
        }
    }
}

/// ``expected `)` or `+`, found `*` ``.
pub fn syntax_error(grammar: &Grammar, input: &Input, stuck: &Stuck) -> InputError {
    const LONGEST_QUOTE: usize = 40;
    let name = |token: TokenId| match &grammar.tokens[token] {
        _ if token == TokenId::END => "end of input".to_owned(),
        token if grammar.notation == Notation::Rust && !token.declared => {
            format!("`{}`", token.name.get(1..token.name.len() - 1).unwrap_or(&token.name))
        }
        token if grammar.notation == Notation::Rust => token.display.as_ref().unwrap_or(&token.name).clone(),
        token => format!("`{}`", token.name),
    };
    let expected = words::listed(words::in_order(stuck.expected.iter()).into_iter().map(name).collect(), "or");
    let text = input.text(stuck.position);
    let text = text[..floor_boundary(text, LONGEST_QUOTE)].replace('\n', "\\n");
    let found = match input.token(stuck.position) {
        Some(TokenId::END) => "end of input".to_owned(),
        None => format!("`{text}`, which is not a token of the grammar"),
        Some(_) => format!("`{text}`"),
    };
    let title =
        if expected.is_empty() { format!("unexpected {found}") } else { format!("expected {expected}, found {found}") };
    InputError::new(title, input.span(stuck.position))
}
