//! Shows the chart to the command line, which reads every tree out of it. It is generic, so users do not compile it.

use super::chart::{Chart, has};
use crate::Span;
use crate::event::Shifted;
use crate::tables::{ChartTables, Rule};
use crate::token::Token;
use alloc::vec;
use alloc::vec::Vec;

/// Why [`rule_ends`] stopped.
pub enum ChartStop {
    /// The token at `position` is not one of `expected`.
    Rejected {
        position: usize,
        expected: Vec<Token>,
    },
    OutOfSteps,
}

/// Parses `tokens`, which have no end marker, and returns the steps that it took.
///
/// `visit` gets a rule and the positions between which it matches, once for each, in the order of their ends. Every
/// node of every tree is among them.
pub fn rule_ends(
    tables: &'static ChartTables,
    rules: usize,
    entry: usize,
    tokens: impl Iterator<Item = Token>,
    max_steps: u64,
    visit: impl FnMut(Rule, usize, usize),
) -> Result<u64, ChartStop> {
    let (mut chart, mut acceptable) = (Chart::new(tables, rules, entry), vec![0; tables.width]);
    for (position, next) in tokens.map(Some).chain([None]).enumerate() {
        let token = next.unwrap_or(Token::END);
        chart.acceptable(&mut acceptable);
        if !has(&acceptable, token) || next == Some(Token::END) {
            let expected = (0..32 * tables.width as u32).map(Token).filter(|&token| has(&acceptable, token));
            return Err(ChartStop::Rejected { position, expected: expected.collect() });
        }
        chart.close(token);
        if chart.steps > max_steps {
            return Err(ChartStop::OutOfSteps);
        }
        if next.is_some() {
            chart.shift(Shifted { token, span: Span::new(position, position + 1), position });
        }
    }
    chart.visit_ends(max_steps, visit).ok_or(ChartStop::OutOfSteps)
}
