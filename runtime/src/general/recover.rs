//! `recover` on a chart: back to the nearest place where `error` can come, then on to a token that can follow it.
//!
//! No action has run yet, so what is unwound needs no discarding: it is just left out of the derivation.

use super::chart::{Chart, ItemId, NONE};
use super::search::Search;
use crate::Span;
use crate::event::Shifted;
use crate::token::Token;

impl Search<'_, '_> {
    /// Goes on after the error just reported, up to an acceptable token. `None` if there is no way to.
    pub fn recover(&mut self) -> Option<()> {
        let here = self.chart.tokens.len();
        let mut column = if self.accepts(Token::ERROR) { here } else { earlier_point(&self.chart)? };
        // Failing one token after the last recovery, and giving that token up, is still the same mistake.
        if let Some(&(last, _)) = self.recovered.last()
            && column < here
            && here == last + 2
        {
            self.errors.pop();
            column = last;
        }
        let mut covered: Option<Span> = None;
        loop {
            let unwound = &self.chart.tokens[column..];
            if let (Some(first), Some(last)) = (unwound.iter().find(|taken| !taken.span.is_empty()), unwound.last()) {
                covered = Some(Span::new(first.span.start, covered.unwrap_or(last.span).end));
            }
            self.discard_brackets(column);
            self.chart.rewind(column);
            self.recovered.truncate(self.recovered.partition_point(|&(at, _)| at < column));
            let end = self.chart.tokens.last().map_or(0, |last| last.span.end);
            self.chart.close(Token::ERROR);
            self.chart.shift(Shifted {
                token: Token::ERROR,
                span: Span::new(end, end),
                position: self.position.offset,
            });

            let mut lexeme = self.peek();
            while !self.accepts(lexeme.token) && lexeme.token != Token::END {
                let skipped = self.skip(lexeme);
                covered = Some(Span::new(covered.unwrap_or(skipped).start, skipped.end));
                lexeme = self.peek();
            }
            if self.accepts(lexeme.token) {
                self.chart.tokens[column].span = covered.unwrap_or(Span::new(end, end));
                self.recovered.push((column, self.errors.len() - 1));
                return Some(());
            }
            self.chart.rewind(column);
            column = earlier_point(&self.chart)?;
        }
    }
}

/// The last column before this one that lies between the symbols of an open production, and where `error` can start a rest.
fn earlier_point(chart: &Chart) -> Option<usize> {
    let outward = |&item: &ItemId| {
        let (before, caller) = (chart.item(item).before, chart.call(chart.item(item).call).caller);
        Some(if before == NONE { caller } else { before }).filter(|&next| next != NONE)
    };
    let mut tried = chart.tokens.len() as u32;
    let columns = core::iter::successors(chart.kernel().next(), outward).map(|item| chart.item(item).column);
    let takes_error =
        |column| chart.items_of(column).any(|item| chart.tables.can_start(chart.item(item).slot, Token::ERROR));
    columns
        .filter(|&column| core::mem::replace(&mut tried, column) != column)
        .find(|&column| takes_error(column))
        .map(|column| column as usize)
}
