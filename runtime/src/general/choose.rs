//! Reads the first derivation in written order out of a chart.
//!
//! It is the one that plain backtracking would find: leftmost, with each rule's earliest alternative that can still lead to
//! a parse, and each repetition going on while it can. On entering a rule, a pass backwards from the ends that its parent
//! can use finds the items that lead there. Going forwards among those never fails.

use super::chart::{CallId, Chart, Item, ItemId, NONE};
use super::depth::Depth;
use super::derivation::Move;
use crate::tables::{Rule, Slot, Symbol};
use alloc::vec;
use alloc::vec::Vec;

/// A call whose derivation is being read.
struct Frame {
    item: ItemId,
    /// Where its steps begin in [`Chooser::steps`].
    first_step: usize,
    /// A repetition has the same slot at many places, so its steps are looked up by item.
    is_list: bool,
    nests: Option<Rule>,
}

struct Chooser<'a> {
    chart: &'a mut Chart,
    /// For each frame, sorted: a slot or an item, and an item that can come after it on the way to a usable end.
    steps: Vec<(u32, ItemId)>,
    /// For each item, the last backward pass that met it.
    visited: Vec<u32>,
    passes: u32,
    /// For each call, the slot and call that a waiter was last looked for with, and that waiter.
    found_waiters: Vec<((Slot, CallId), ItemId)>,
    /// The usable ends of the call about to be entered, and then the work list of its backward pass.
    pending: Vec<ItemId>,
}

#[inline]
pub(super) fn first_derivation(chart: &mut Chart, accepting: ItemId, depth: &mut Depth) -> Vec<Move> {
    let (visited, found_waiters) = (vec![0; chart.items.len()], Vec::new());
    let mut chooser = Chooser { chart, steps: Vec::new(), visited, passes: 0, found_waiters, pending: vec![accepting] };
    let (mut frames, mut moves) = (vec![chooser.enter()], Vec::new());
    // Where the call that the top frame waited for has ended.
    let mut returned: Option<u32> = None;
    while let Some(frame) = frames.last_mut() {
        let chart = &*chooser.chart;
        let item = chart.item(frame.item);
        let key = if frame.is_list { frame.item } else { item.slot.0 };
        let steps = &chooser.steps[frame.first_step..];
        let steps = steps[steps.partition_point(|step| step.0 < key)..].iter().take_while(|step| step.0 == key);
        let mut onward = steps.map(|step| step.1);
        let ending_at =
            |column: u32| onward.clone().find(|&next| chart.item(next).column == column).expect("it was usable");

        if let Some(column) = returned.take() {
            if let Some(rule) = frame.nests.take() {
                depth.leave(rule);
            }
            frame.item = ending_at(column);
            continue;
        }
        match chart.tables.symbol(item.slot).filter(|_| !item.is_cut) {
            Some(Symbol::Token(_)) => {
                moves.push(Move::Shift);
                frame.item = ending_at(item.column + 1);
            }
            Some(Symbol::Rule(rule)) => {
                onward.for_each(|next| children(chart, frame.item, rule, next, &mut chooser.pending));
                frame.nests = depth.enter(chart, item);
                frames.push(chooser.enter());
            }
            None => {
                if let Some(production) = chart.tables.production(item.slot) {
                    moves.push(match chart.tables.symbol(item.slot) {
                        None => Move::Reduce(production),
                        Some(_) => Move::Cut(chart.call(item.call).rule, chart.tables.dot(item.slot) as u32),
                    });
                }
                if let Some(again) = onward.next() {
                    frame.item = again;
                } else {
                    chooser.steps.truncate(frame.first_step);
                    frames.pop();
                    returned = Some(item.column);
                }
            }
        }
    }
    moves
}

/// Adds the finished items of `rule` that lead from `from` to `to`.
#[inline]
fn children(chart: &Chart, from: ItemId, rule: Rule, to: ItemId, found: &mut Vec<ItemId>) {
    let (start, to) = (chart.item(from).column, chart.item(to));
    if to.is_ambiguous {
        found.extend(
            chart.finished(to.column, rule).filter(|&child| chart.call(chart.item(child).call).column == start),
        );
    } else if to.before == from {
        found.push(to.child);
    }
}

impl Chooser<'_> {
    /// Starts on the call whose usable ends are pending.
    #[inline]
    fn enter(&mut self) -> Frame {
        let (chart, first_step) = (&*self.chart, self.steps.len());
        let tables = chart.tables;
        let slot = |id: ItemId| chart.item(id).slot;
        let earliest = self.pending.iter().map(|&end| slot(end)).min().expect("a usable item has a usable child");
        // The production that repeats is a repetition's first.
        let is_list = tables.repeats(earliest);
        if !is_list {
            self.pending.retain(|&end| slot(end) == earliest);
        }
        self.passes += 1;
        for &end in &self.pending {
            self.visited[end as usize] = self.passes;
        }

        let mut first = NONE;
        while let Some(id) = self.pending.pop() {
            if self.chart.item(id).has_jump {
                self.chart.fill_in(id);
                self.visited.resize(self.chart.items.len(), 0);
            }
            let item = *self.chart.item(id);
            if !is_list && item.before != NONE {
                self.steps.push((item.slot.0 - 1, id));
            }
            if item.before == NONE {
                first = id;
            } else if !item.is_ambiguous {
                self.link(item.before, item.child, id, is_list);
            } else {
                let rule = self.chart.call(self.chart.item(item.child).call).rule;
                for child in Vec::from_iter(self.chart.finished(item.column, rule)) {
                    if let Some(before) = self.waiter(self.chart.item(child).call, &item) {
                        self.link(before, child, id, is_list);
                    }
                }
            }
        }
        self.steps[first_step..].sort_unstable();
        Frame { item: first, first_step, is_list, nests: None }
    }

    /// Notes that `before` and `child` lead to the usable `item`.
    #[inline]
    fn link(&mut self, before: ItemId, child: ItemId, item: ItemId, is_list: bool) {
        let (tables, slot) = (self.chart.tables, self.chart.item(item).slot);
        // A repetition is read as a loop: from the end of its last item straight to after its first symbol.
        let source = if is_list && tables.repeats(slot) && tables.dot(slot) == 1 { child } else { before };
        if is_list {
            self.steps.push((source, item));
        }
        if core::mem::replace(&mut self.visited[source as usize], self.passes) != self.passes {
            self.pending.push(source);
        }
    }

    /// The item that waits for `call` and would become `advanced`.
    #[inline]
    fn waiter(&mut self, call: CallId, advanced: &Item) -> Option<ItemId> {
        let (chart, wanted) = (&*self.chart, (advanced.slot, advanced.call));
        // Only an ambiguous input pays for this table.
        self.found_waiters.resize(chart.calls.len(), ((Slot(NONE), NONE), NONE));
        let (sought, waiter) = &mut self.found_waiters[call as usize];
        if core::mem::replace(sought, wanted) != wanted {
            *waiter = chart.call(call).last_waiter;
            while *waiter != NONE && (chart.item(*waiter).slot.next(), chart.item(*waiter).call) != wanted {
                *waiter = chart.item(*waiter).next_waiter;
            }
        }
        (*waiter != NONE).then_some(*waiter)
    }
}
