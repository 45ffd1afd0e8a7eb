//! Depth: how often a rule is open inside itself with symbols still to match.

use super::chart::{Chart, Item, ItemId, NONE, ROOT};
use crate::tables::{GrammarTables, Rule};
use alloc::vec;
use alloc::vec::Vec;

/// For each rule, the columns where its open productions began. Those that began together, as in left recursion, are one.
pub(super) struct Depth {
    open: Vec<Vec<u32>>,
    limit: usize,
    /// Where the first production beyond the limit began.
    pub exceeded_at: Option<u32>,
}

impl Depth {
    #[inline]
    pub fn new(grammar: &GrammarTables) -> Self {
        Depth { open: vec![Vec::new(); grammar.rule_count()], limit: grammar.max_depth(), exceeded_at: None }
    }

    /// Notes that `item` waits for a rule. Returns the rule to [`leave`](Self::leave) afterwards, if that adds a level.
    #[inline]
    pub fn enter(&mut self, chart: &Chart, item: &Item) -> Option<Rule> {
        if item.call == ROOT || chart.tables.can_end(item.slot.next()) {
            return None;
        }
        let call = chart.call(item.call);
        let open = &mut self.open[call.rule.0 as usize];
        if open.last() == Some(&call.column) {
            return None;
        }
        open.push(call.column);
        if open.len() > self.limit {
            self.exceeded_at.get_or_insert(call.column);
        }
        Some(call.rule)
    }

    #[inline]
    pub fn leave(&mut self, rule: Rule) {
        self.open[rule.0 as usize].pop();
    }
}

/// The column at which the input so far is too deep, if it is so however it goes on.
#[inline]
pub(super) fn exceeded(grammar: &GrammarTables, chart: &Chart) -> Option<u32> {
    // If some item waits in last position, the call may yet turn out to add no level.
    let surely_nests = |inner: ItemId| {
        let last = chart.call(chart.item(inner).call).last_waiter;
        let next = |&waiter: &ItemId| Some(chart.item(waiter).next_waiter).filter(|&next| next != NONE);
        let is_last = |waiter: &Item| chart.tables.can_end(waiter.slot.next()) && waiter.call != chart.item(inner).call;
        !core::iter::successors(Some(last), next).any(|waiter| is_last(chart.item(waiter)))
    };
    let along = |item: ItemId| {
        let inner = core::iter::once(item).chain(chart.callers(item));
        let waiting: Vec<ItemId> =
            chart.callers(item).zip(inner).filter(|pair| surely_nests(pair.1)).map(|pair| pair.0).collect();
        let mut depth = Depth::new(grammar);
        for waiter in waiting.into_iter().rev() {
            depth.enter(chart, chart.item(waiter));
        }
        depth.exceeded_at
    };
    chart.kernel().try_fold(0, |latest: u32, item| Some(latest.max(along(item)?)))
}
