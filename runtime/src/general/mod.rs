//! The parsers of `backtrack` and `operator_precedence`. Each finds the whole derivation, and then yields it as events.

mod chart;
mod choose;
mod depth;
mod derivation;
mod ends;
mod operators;
mod panic;
mod prefix;
mod recover;
mod search;

pub use ends::{ChartStop, rule_ends};
pub(crate) use prefix::Prefix;

use crate::drive::{Language, Replay};
use crate::event::{Events, Goal, Outcome};
use crate::tables::{ChartTables, GrammarTables, MachineTables, OperatorTables};
use crate::token::Lexer;
use crate::{ParseError, Tree};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use derivation::Derivation;
use operators::{OperatorParser, Stop};
use search::Search;

/// What `parse` runs.
#[derive(Clone, Copy)]
pub enum Engine {
    Backtrack(&'static ChartTables),
    Operators(&'static OperatorTables),
}

/// What gives errors, depth, `recover`, `parse_prefix` and `tree`.
#[derive(Clone, Copy)]
pub enum Cold {
    /// The grammar is LR(1), so these are the same as under every other algorithm.
    Machine(&'static MachineTables),
    /// Only `recovering` has the alternatives with `error`.
    Chart { ordinary: &'static ChartTables, recovering: &'static ChartTables },
}

/// One entry point on one input: a [`Language`] that need not be LR(1).
#[derive(Clone, Copy)]
pub struct General<'input> {
    pub grammar: &'static GrammarTables,
    pub engine: Engine,
    pub cold: Cold,
    pub entry: usize,
    pub source: &'input [u8],
}

impl<'input> General<'input> {
    /// The events for `goal`, to build values from.
    #[inline]
    pub fn replay<'a>(self, goal: Goal, lexer: &'a mut dyn Lexer) -> Replay<'a>
    where
        'input: 'a,
    {
        let derivation = match (goal, self.cold) {
            (Goal::Whole, _) => self.parse(lexer).unwrap_or_else(|error| Derivation::failed(vec![error])),
            (_, Cold::Machine(machine)) => return self.language(machine).replay(goal, lexer),
            (Goal::Prefix, Cold::Chart { ordinary, .. }) => self.search(ordinary, lexer).run(goal),
            (Goal::Recover, Cold::Chart { recovering, .. }) => self.search(recovering, lexer).run(goal),
        };
        Replay::new(Box::new(derivation))
    }

    /// The tree of the whole input, with its named skips, and the errors.
    pub fn tree<E>(self, lexer: &mut dyn Lexer) -> (Tree<'input>, Vec<ParseError<E>>) {
        match self.cold {
            Cold::Machine(machine) => self.language(machine).tree(lexer),
            Cold::Chart { ordinary, .. } => {
                let (tree, errors) = self.search(ordinary, lexer).tree(self.grammar.entry(self.entry));
                (tree.with_named_skips(lexer), errors.into_iter().map(ParseError::from_syntax).collect())
            }
        }
    }

    #[inline]
    fn parse(self, lexer: &mut dyn Lexer) -> Result<Derivation, ParseError> {
        match (self.engine, self.cold) {
            (Engine::Backtrack(tables), Cold::Chart { .. }) => Ok(self.search(tables, lexer).run(Goal::Whole)),
            (Engine::Backtrack(tables), Cold::Machine(machine)) => {
                // The machine decides errors and depth, and costs little beside the chart.
                self.language(machine).check(lexer)?;
                Ok(Search { limits_depth: false, ..self.search(tables, lexer) }.run(Goal::Whole))
            }
            (Engine::Operators(tables), cold) => {
                let (mut parser, root) = (OperatorParser::new(self.grammar, tables), self.grammar.entry(self.entry));
                // Depth is at most the height of the stack.
                if parser.run(root, lexer, self.grammar.max_depth()) == Stop::Accepted {
                    return Ok(parser.into_derivation());
                }
                match cold {
                    Cold::Chart { ordinary, .. } => Ok(self.search(ordinary, lexer).run(Goal::Whole)),
                    Cold::Machine(machine) => {
                        self.language(machine).check(lexer)?;
                        let is_accepted = parser.run(root, lexer, usize::MAX) == Stop::Accepted;
                        Ok(if is_accepted { parser.into_derivation() } else { Derivation::failed(Vec::new()) })
                    }
                }
            }
        }
    }

    /// The same entry point and input, for the interpreter of `machine`.
    #[inline]
    pub(crate) fn language(self, machine: &'static MachineTables) -> Language<'input> {
        Language { grammar: self.grammar, machine, entry: self.entry, source: self.source }
    }

    /// The chart's errors for `goal`, and where the parsed text ends.
    #[inline]
    pub(crate) fn outcome(self, tables: &'static ChartTables, goal: Goal, lexer: &mut dyn Lexer) -> Outcome {
        self.search(tables, lexer).run(goal).finish()
    }

    #[inline]
    fn search<'lexer>(self, tables: &'static ChartTables, lexer: &'lexer mut dyn Lexer) -> Search<'input, 'lexer> {
        Search::new(self.grammar, tables, self.entry, self.source, lexer)
    }
}
