//! One parse, to step through.

use super::{text, tree};
use crate::arguments::{Parsing, Report};
use crate::load::Loaded;
use crate::model::input::Input;
use crate::model::parser::{Parsed, Wanted};
use crate::model::tables::{Table, Tables};
use crate::model::{steps, words};
use crate::{Failure, Result, narrate, terminal};
use maud::{Markup, html};
use sentential_core::grammar::Grammar;
use sentential_core::trace::{Entry, Step, Trace};

/// Of a longer trace the page has the first steps, and as many of the last.
const MAX_STEPS_AT_EACH_END: usize = 1_000;

pub struct Parse {
    input: Input,
    /// `None` if the parser cannot run on this grammar.
    parsed: Option<Parsed>,
}

impl Parse {
    /// `None` if there is no input.
    pub fn of(arguments: &Report, loaded: &Loaded, tables: &Tables) -> Result<Option<Parse>> {
        let Parsing { text, sentences, .. } = &arguments.parsing;
        if text.input.is_none() && text.input_file.is_none() {
            // A wrong `--start` is still a wrong call.
            return tables.entry(sentences.start.as_deref()).map(|_| None);
        }
        let parser = narrate::parser(loaded, tables, sentences)?;
        Ok(parser.tokeniser.read(text, &arguments.file)?.map(|input| {
            let can_run = narrate::check_grammar(&parser).map_err(Failure::report).is_ok();
            let parsed = can_run.then(|| narrate::parse(&parser, &input, Wanted { steps: true, recover: false }));
            Parse { input, parsed }
        }))
    }

    /// Fails unless the input was accepted.
    pub fn verdict(&self) -> Result {
        match self.parsed.as_ref().map(|parsed| (&parsed.trace.tree, parsed.errors.first())) {
            Some((Some(_), _)) => return Ok(()),
            Some((None, Some(error))) => narrate::input_error(error, &self.input),
            Some((None, None)) => terminal::error("the parse reached its step limit"),
            None => {}
        }
        Err(Failure::Reported)
    }

    pub fn section(&self, tables: &Tables) -> Markup {
        let class = words::class(tables.algorithm);
        let Some(Parsed { trace, errors, .. }) = &self.parsed else {
            return html! { p { "The " (class) " parser cannot run on this grammar. Its messages and conflicts say why." } };
        };
        let count = trace.steps.len();
        let is_shown = |index: usize| index < MAX_STEPS_AT_EACH_END || index + MAX_STEPS_AT_EACH_END >= count;
        let shown: Vec<(usize, &Step)> = trace.steps.iter().enumerate().filter(|&(index, _)| is_shown(index)).collect();
        html! {
            p.muted {
                @match (&trace.tree, errors.is_empty()) {
                    (Some(_), _) => strong.yes { "Accepted" },
                    (None, false) => strong.no { "Rejected" },
                    (None, true) => strong { "Neither accepted nor rejected" },
                }
                " by the " (class) " parser: " (words::count(self.input.tokens.len(), "token")) ", "
                @if trace.gave_up { "cut off after " } (words::count(count, "step")) "."
                @if shown.len() < count { " The first and the last " (MAX_STEPS_AT_EACH_END) " are shown." }
                @if tables.has_conflicts() { " The table has conflicts, so another choice might have given another result." }
            }
            @for error in errors {
                article.message.error {
                    (text::message(&self.input.source, &error.diagnostic, &|_| error.span.clone()))
                }
            }
            div #stepper.card tabindex="0" {
                div.bar {
                    button #step-first type="button" { "First" }
                    button #step-back type="button" { "← Back" }
                    button #step-next.primary type="button" { "Next →" }
                    button #step-last type="button" { "Last" }
                    input #step-slider type="range" min="0" max=(shown.len().saturating_sub(1)) aria-label="Step";
                    output #step-count {}
                }
                div #step-input { (self.tokens(&tables.grammar, &shown)) }
                div.panes {
                    div #steps { (self.table(tables, trace, &shown)) }
                    @if let Some(tree) = &trace.tree { div #tree { (tree::draw(tables, &self.input, trace, tree)) } }
                }
            }
        }
    }

    /// The tokens that the steps reach, and a few more.
    fn tokens(&self, grammar: &Grammar, steps: &[(usize, &Step)]) -> Markup {
        const AHEAD: usize = 40;
        let end = self.input.tokens.len();
        let positions = steps.iter().flat_map(|(_, step)| step.position..=end.min(step.position + AHEAD));
        let positions = std::collections::BTreeSet::from_iter(positions);
        html! {
            @for &position in &positions {
                kbd data-position=(position) {
                    @match (self.input.text(position), self.input.token(position)) {
                        ("", Some(token)) => (words::token(grammar, token)),
                        (text, _) => (text::cut(text)),
                    }
                }
                @if position < end && !positions.contains(&(position + 1)) { "…" }
            }
        }
    }

    fn table(&self, tables: &Tables, trace: &Trace, shown: &[(usize, &Step)]) -> Markup {
        let is_top_down = tables.is_top_down();
        html! {
            table.plain {
                thead { tr {
                    th {} th.right[is_top_down] { "Stack" }
                    @if tables.automaton().is_some() { th { "Symbols" } }
                    @if let Table::Operators(_) = tables.table { th { "Relation" } }
                    th.right { "Input" } th { "Action" }
                } }
                tbody {
                    @for &(index, step) in shown {
                        @let row = steps::row(tables, trace, &self.input, step);
                        tr data-step=(index) data-position=(step.position) {
                            td.number { (index + 1) }
                            @if let (Some(states), Some(Entry::State(_, top))) = (&row.states, trace.entries(step.stack).next()) {
                                td.stack { (states.trim_end_matches(|c: char| c.is_ascii_digit())) a href={ "#state-" (top.0) } { (top.0) } }
                            }
                            td.stack.right[is_top_down] { (row.symbols) }
                            @if let Some(relation) = &row.relation { td { (relation) } }
                            td.right.rest { div { (row.input) } }
                            td.action.conflict[step.conflict] { (row.action) }
                        }
                    }
                }
            }
        }
    }
}
