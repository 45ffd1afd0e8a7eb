//! `recover` on a chart: back to the nearest place where `error` can come, then on to a token that can follow it.
//!
//! No action has run yet, so what is unwound needs no discarding: it is just left out of the derivation.

use super::chart::{CallId, Chart, Item, ItemId, NONE, ROOT};
use super::search::Search;
use crate::Span;
use crate::event::Shifted;
use crate::interpret::MAX_DETOUR;
use crate::tables::{ChartTables, Slot, Symbol};
use crate::token::Token;
use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;

impl Search<'_, '_> {
    /// Goes on after the error just reported, up to an acceptable token. `None` if there is no way to.
    #[inline]
    pub fn recover(&mut self) -> Option<()> {
        let here = self.chart.tokens.len();
        let (mut column, open) = if self.accepts(Token::ERROR) { (here, here) } else { self.earlier_point()? };
        // Failing one token after the last recovery, and giving that token up, is still the same mistake.
        if let Some(&(last, _)) = self.recovered.last()
            && column < here
            && here == last + 2
            && last <= open.max(column)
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
            column = earlier_columns(&self.chart).find(|&at| takes_error(&self.chart, at))? as usize;
        }
    }

    /// The nearest place for `error`, and the [`open_column`](Self::open_column). A place within a finished rule is a
    /// last resort: the parser would wait for an end that it has had (the `)` of `(1) 2`).
    #[inline]
    fn earlier_point(&self) -> Option<(usize, usize)> {
        let chart = &self.chart;
        let near = Vec::from_iter(earlier_columns(chart).skip_while(|&at| !takes_error(chart, at)).take(MAX_DETOUR));
        let open = self.open_column(*near.last()?);
        let is_sound = |&&at: &&u32| takes_error(chart, at) && (at <= open || error_ends_down_to(chart, at, open));
        Some((*near.iter().find(is_sound).unwrap_or(&near[0]) as usize, open as usize))
    }

    /// The column after which there are only finished rules: those that no token continues. They are followed only up
    /// to one that `error` can replace as a whole, or until they pass `lowest`.
    #[inline]
    fn open_column(&self, lowest: u32) -> u32 {
        let (chart, tables) = (&self.chart, self.chart.tables);
        let goes_on = |slot: Slot| (0..tables.width).any(|index| tables.first(slot, index) != 0);
        if chart.kernel().any(|item| goes_on(chart.item(item).slot)) {
            return chart.tokens.len() as u32;
        }
        let is_last = |&call: &CallId| {
            call == ROOT
                || chart.call(call).column < lowest
                || self.grammar.can_start_with_error(chart.call(call).rule)
                || waiters(chart, call).any(|waiter| goes_on(waiter.slot.next()))
        };
        let ended = chart.kernel().map(|item| chart.item(item).call);
        ending_with(chart, ended).find(is_last).map_or(0, |call| chart.call(call).column)
    }
}

/// The columns before this one that lie between the symbols of an open production, the last first.
#[inline]
fn earlier_columns(chart: &Chart) -> impl Iterator<Item = u32> {
    let outward = |&item: &ItemId| {
        let (before, caller) = (chart.item(item).before, chart.call(chart.item(item).call).caller);
        Some(if before == NONE { caller } else { before }).filter(|&next| next != NONE)
    };
    let mut tried = chart.tokens.len() as u32;
    let columns = core::iter::successors(chart.kernel().next(), outward).map(|item| chart.item(item).column);
    columns.filter(move |&column| core::mem::replace(&mut tried, column) != column)
}

/// The places in productions at `column`, with their calls. The chart has no item for those that a finished rule led
/// to, but that could not take the next token.
#[inline]
fn places(chart: &Chart, column: u32) -> impl Iterator<Item = (Slot, CallId)> {
    let items = move || chart.items_of(column).map(|id| chart.item(id));
    let finished = items().filter(|item| chart.tables.symbol(item.slot).is_none());
    let resumed = finished.flat_map(|item| waiters(chart, item.call)).map(|item| (item.slot.next(), item.call));
    items().map(|item| (item.slot, item.call)).chain(resumed)
}

#[inline]
fn takes_error(chart: &Chart, column: u32) -> bool {
    places(chart, column).any(|(slot, _)| chart.tables.can_start(slot, Token::ERROR))
}

/// Whether, with `error` at `column`, all that began after `open` can end at once.
#[inline]
fn error_ends_down_to(chart: &Chart, column: u32, open: u32) -> bool {
    let ended = places(chart, column).filter(|&(slot, _)| can_be_only_error(chart.tables, slot));
    ending_with(chart, ended.map(|(_, call)| call)).any(|call| chart.call(call).column <= open)
}

/// Whether the rest of a production can be `error` and nothing else.
#[inline]
fn can_be_only_error(tables: &ChartTables, slot: Slot) -> bool {
    let (mut pending, mut called) = (vec![slot], BTreeSet::new());
    while let Some(slot) = pending.pop() {
        match tables.symbol(slot) {
            Some(Symbol::Token(Token::ERROR)) if tables.can_end(slot.next()) => return true,
            Some(Symbol::Rule(rule)) if tables.can_start(slot, Token::ERROR) => {
                if tables.can_end(slot.next()) && called.insert(rule.0) {
                    pending.extend(tables.starts(rule));
                }
                if tables.starts(rule).any(|start| tables.can_end(start)) {
                    pending.push(slot.next());
                }
            }
            _ => {}
        }
    }
    false
}

/// These calls, and all that can end when they do. Those that began last come first.
fn ending_with(chart: &Chart, calls: impl Iterator<Item = CallId>) -> impl Iterator<Item = CallId> {
    let mut seen = BTreeSet::from_iter(calls);
    let mut pending = BinaryHeap::from_iter(seen.iter().copied());
    core::iter::from_fn(move || {
        let call = pending.pop()?;
        let ending = waiters(chart, call).filter(|item| chart.tables.can_end(item.slot.next()));
        pending.extend(ending.map(|item| item.call).filter(|&outer| seen.insert(outer)));
        Some(call)
    })
}

#[inline]
fn waiters(chart: &Chart, call: CallId) -> impl Iterator<Item = &Item> {
    let item = |id: ItemId| (id != NONE).then(|| chart.item(id));
    core::iter::successors(item(chart.call(call).last_waiter), move |waiter| item(waiter.next_waiter))
}
