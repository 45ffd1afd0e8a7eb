//! Memoised top-down search (Johnson, "Memoization in top-down parsing", 1995).
//!
//! With `Sum ::= Sum "+" NUM | NUM`, the input `1 + 2` has one call of `Sum`, which ends twice:
//!
//! ```text
//! column 0    Sum ::= • Sum "+" NUM    waits for its own call
//!             Sum ::= • NUM
//! column 1    Sum ::= NUM •            ends the call, which resumes the item that waits:
//!             Sum ::= Sum • "+" NUM
//! column 2    Sum ::= Sum "+" • NUM
//! column 3    Sum ::= Sum "+" NUM •    ends the call again, now for the entry point
//! ```
//!
//! A rule is *called* at most once at each place, and every *item* that waits for it is resumed with each of its ends. So
//! left recursion ends, and the time is at most cubic. All alternatives advance together, a token at a time, as in
//! Earley's algorithm (1970); so the tokens that can come next are always known exactly. A call knows which tokens can
//! follow it, and ends only before one of those: that keeps the time linear on LR(1) grammars. Where a long chain of
//! calls in last position would end again and again, it ends in one step (Leo, "A general context-free parsing algorithm
//! running in linear time on every LR(k) grammar without using lookahead", 1991).

use crate::event::Shifted;
use crate::tables::{ChartTables, Rule, Slot, Symbol};
use crate::token::Token;
use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

/// An index into [`Chart::items`].
pub(super) type ItemId = u32;
/// An index into [`Chart::calls`].
pub(super) type CallId = u32;
pub(super) const NONE: u32 = u32::MAX;
/// The call of the entry point's own production.
pub(super) const ROOT: CallId = 0;

/// A shorter chain of calls in last position is cheaper to walk than to jump.
const MIN_JUMP: u8 = 4;

/// A production of a call, matched up to a slot.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub slot: Slot,
    pub call: CallId,
    /// How many tokens come before its end.
    pub column: u32,
    /// The item that it first came from, and the finished item in between if that was no token.
    pub before: ItemId,
    pub child: ItemId,
    /// The next item that waits for the same call.
    pub next_waiter: ItemId,
    /// The previous item of the same call.
    sibling: ItemId,
    /// It was also reached in other ways.
    pub is_ambiguous: bool,
    /// It was reached by a jump, whose items have not been filled in.
    pub has_jump: bool,
    /// Panic mode has declared it finished.
    pub is_cut: bool,
}

pub(super) struct Call {
    pub rule: Rule,
    pub column: u32,
    /// The first item that waited for it.
    pub caller: ItemId,
    pub last_waiter: ItemId,
    last_item: ItemId,
    /// A call is in last position if one item waits for it, and ends with it. This is the outermost call of the chain
    /// of such calls that it is in, and how many lead there, up to [`MIN_JUMP`].
    chain_top: CallId,
    chain_length: u8,
}

impl Call {
    #[inline]
    fn new(rule: Rule, column: u32, caller: ItemId) -> Self {
        Call { rule, column, caller, last_waiter: NONE, last_item: NONE, chain_top: NONE, chain_length: 0 }
    }
}

/// Where the items and calls at one place of the input begin. Its *kernel* is the items that took the last token.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub first_item: ItemId,
    kernel_end: ItemId,
    first_call: CallId,
}

pub(super) struct Chart {
    pub tables: &'static ChartTables,
    pub items: Vec<Item>,
    pub calls: Vec<Call>,
    /// One more than there are tokens.
    pub columns: Vec<Column>,
    pub tokens: Vec<Shifted>,
    /// How often an item was visited or resumed.
    pub steps: u64,
    /// A set of tokens for each call.
    follows: Vec<u32>,
    /// For each rule, its latest call.
    latest: Vec<CallId>,
    /// The items of the last column that the lookahead advances.
    shifting: Vec<ItemId>,
    lookahead: Token,
    /// Each item that a jump reached, with the finished item that it came from.
    jumps: BTreeSet<(ItemId, ItemId)>,
    /// Where the items that were filled in begin.
    searched: ItemId,
    /// Each item that was filled in afterwards, after its column.
    filled_in: BTreeSet<(u32, ItemId)>,
}

#[inline(always)]
pub(super) fn has(set: &[u32], token: Token) -> bool {
    let index = token.0 as usize / 32;
    index < set.len() && set[index] >> (token.0 % 32) & 1 == 1
}

impl Chart {
    #[inline]
    pub fn new(tables: &'static ChartTables, rules: usize, entry: usize) -> Self {
        let mut follows = vec![0; tables.width];
        follows[0] = 1 << Token::END.0;
        let mut chart = Chart {
            tables,
            items: Vec::new(),
            calls: vec![Call::new(Rule(NONE), 0, NONE)],
            columns: vec![Column { first_item: 0, kernel_end: 1, first_call: 1 }],
            tokens: Vec::new(),
            steps: 0,
            follows,
            latest: vec![NONE; rules],
            shifting: Vec::new(),
            lookahead: Token::END,
            jumps: BTreeSet::new(),
            searched: NONE,
            filled_in: BTreeSet::new(),
        };
        chart.push(Slot::of_entry(entry), ROOT, NONE, NONE);
        chart
    }

    #[inline(always)]
    pub fn item(&self, id: ItemId) -> &Item {
        &self.items.as_slice()[id as usize]
    }

    #[inline(always)]
    pub fn call(&self, id: CallId) -> &Call {
        &self.calls.as_slice()[id as usize]
    }

    #[inline(always)]
    fn last_column(&self) -> Column {
        self.columns.as_slice()[self.tokens.len()]
    }

    /// The items that took the last token.
    #[inline]
    pub fn kernel(&self) -> core::ops::Range<ItemId> {
        self.last_column().first_item..self.last_column().kernel_end
    }

    /// The items that end at `column`, but for those that were filled in.
    #[inline]
    pub fn items_of(&self, column: u32) -> core::ops::Range<ItemId> {
        let next = self.columns.get(column as usize + 1);
        self.columns[column as usize].first_item
            ..next.map_or(self.searched.min(self.items.len() as u32), |next| next.first_item)
    }

    /// The set of tokens that can come after `call`.
    #[inline(always)]
    pub fn follow(&self, call: CallId) -> &[u32] {
        &self.follows.as_slice()[call as usize * self.tables.width..][..self.tables.width]
    }

    #[inline]
    fn is_finished(&self, item: &Item) -> bool {
        item.is_cut || self.tables.symbol(item.slot).is_none()
    }

    /// Sets `tokens` to those that can come next.
    #[inline]
    pub fn acceptable(&self, tokens: &mut [u32]) {
        for (index, word) in tokens.iter_mut().enumerate() {
            *word = self
                .kernel()
                .fold(0, |word, item| word | self.onward(self.item(item).slot, self.item(item).call, index));
        }
    }

    /// One word of the set of tokens that can come at `slot` in `call`.
    #[inline(always)]
    fn onward(&self, slot: Slot, call: CallId, index: usize) -> u32 {
        self.tables.first(slot, index) | if self.tables.can_end(slot) { self.follow(call)[index] } else { 0 }
    }

    /// Whether the lookahead leaves a chance to an item. What follows a call that starts here is not yet known.
    #[inline(always)]
    fn is_viable(&self, slot: Slot, call: CallId) -> bool {
        self.tables.can_start(slot, self.lookahead)
            || (self.tables.can_end(slot)
                && (call >= self.last_column().first_call || has(self.follow(call), self.lookahead)))
    }

    #[inline]
    fn push(&mut self, slot: Slot, call: CallId, before: ItemId, child: ItemId) -> ItemId {
        assert!(self.items.len() < NONE as usize, "a chart of this size does not fit in memory");
        let (id, column, sibling) = (self.items.len() as u32, self.tokens.len() as u32, self.last_item(call));
        self.calls.as_mut_slice()[call as usize].last_item = id;
        let (is_ambiguous, has_jump, is_cut) = (false, false, false);
        self.items.push(Item {
            slot,
            call,
            column,
            before,
            child,
            next_waiter: NONE,
            sibling,
            is_ambiguous,
            has_jump,
            is_cut,
        });
        id
    }

    /// The call's last item in this column, beyond the kernel. After a rewind, the link to it may be stale.
    #[inline(always)]
    fn last_item(&self, call: CallId) -> ItemId {
        let id = self.call(call).last_item;
        let is_here =
            id >= self.last_column().kernel_end && (id as usize) < self.items.len() && self.item(id).call == call;
        if is_here { id } else { NONE }
    }

    /// Works out the last column, with `lookahead` as the next token.
    #[inline]
    pub fn close(&mut self, lookahead: Token) {
        self.lookahead = lookahead;
        self.shifting.clear();
        let Column { first_item: mut id, kernel_end, first_call } = self.last_column();
        while (id as usize) < self.items.len() {
            let Item { slot, call, is_cut, .. } = *self.item(id);
            if !is_cut && (id >= kernel_end || self.is_viable(slot, call)) {
                match self.tables.symbol(slot) {
                    Some(Symbol::Token(_)) => self.shifting.push(id),
                    Some(Symbol::Rule(rule)) => self.wait(id, rule),
                    None => self.finish(id),
                }
            }
            id += 1;
            self.steps += 1;
        }

        self.find_follows(first_call);
        self.find_chains(first_call);
    }

    #[inline]
    fn find_chains(&mut self, first_call: CallId) {
        for id in first_call..self.calls.len() as u32 {
            let (call, caller) = (self.call(id), self.item(self.call(id).caller));
            if call.last_waiter == call.caller && self.tables.symbol(caller.slot.next()).is_none() {
                let outer = self.call(caller.call);
                let chain =
                    (if outer.chain_length == 0 { id } else { outer.chain_top }, MIN_JUMP.min(outer.chain_length + 1));
                let call = &mut self.calls.as_mut_slice()[id as usize];
                (call.chain_top, call.chain_length) = chain;
            }
        }
    }

    #[inline]
    fn find_follows(&mut self, first_call: CallId) {
        let width = self.tables.width;
        self.follows.resize(self.calls.len() * width, 0);
        let mut is_stale = true;
        while core::mem::take(&mut is_stale) {
            // Whether some call has read the set of a later one. Mostly it is the other way round, and one pass is enough.
            let (mut looked_ahead, mut grew) = (false, false);
            for call in first_call..self.calls.len() as u32 {
                let mut waiter = self.call(call).last_waiter;
                while waiter != NONE {
                    let Item { slot, call: outer, next_waiter, .. } = *self.item(waiter);
                    looked_ahead |= outer > call;
                    for index in 0..width {
                        let tokens = self.onward(slot.next(), outer, index);
                        let word = &mut self.follows.as_mut_slice()[call as usize * width + index];
                        grew |= tokens & !*word != 0;
                        *word |= tokens;
                    }
                    waiter = next_waiter;
                }
            }
            is_stale = looked_ahead && grew;
        }
    }

    /// The call of `rule` in the last column.
    #[inline]
    pub fn call_here(&self, rule: Rule) -> Option<CallId> {
        let call = self.latest.as_slice()[rule.0 as usize];
        let is_here = call >= self.last_column().first_call && (call as usize) < self.calls.len();
        if is_here && self.call(call).rule.0 == rule.0 { Some(call) } else { None }
    }

    #[inline]
    fn wait(&mut self, waiter: ItemId, rule: Rule) {
        let call = self.call_here(rule).unwrap_or_else(|| {
            let (call, column) = (self.calls.len() as u32, self.tokens.len() as u32);
            self.latest[rule.0 as usize] = call;
            self.calls.push(Call::new(rule, column, waiter));
            for slot in self.tables.starts(rule) {
                if self.is_viable(slot, call) {
                    self.push(slot, call, NONE, NONE);
                }
            }
            call
        });
        let previous = core::mem::replace(&mut self.calls.as_mut_slice()[call as usize].last_waiter, waiter);
        self.items.as_mut_slice()[waiter as usize].next_waiter = previous;
        // It may already have ended, with no token taken.
        let mut own = self.last_item(call);
        while own != NONE {
            if own < waiter && self.tables.symbol(self.item(own).slot).is_none() {
                self.resume(waiter, own);
            }
            own = self.item(own).sibling;
        }
    }

    #[inline]
    fn finish(&mut self, finished: ItemId) {
        let call = self.call(self.item(finished).call);
        if call.chain_length == MIN_JUMP {
            if let Some(reached) = self.resume(self.call(call.chain_top).caller, finished) {
                self.items[reached as usize].has_jump = true;
                self.jumps.insert((reached, finished));
            }
            return;
        }
        let mut waiter = call.last_waiter;
        while waiter != NONE {
            self.resume(waiter, finished);
            waiter = self.item(waiter).next_waiter;
        }
    }

    /// Returns the advanced item, if it is viable.
    #[inline]
    fn resume(&mut self, waiter: ItemId, finished: ItemId) -> Option<ItemId> {
        let (slot, call) = (self.item(waiter).slot.next(), self.item(waiter).call);
        let mut same = self.last_item(call);
        self.steps += 1;
        while same != NONE && (self.item(same).slot.0 != slot.0 || self.item(same).is_cut) {
            same = self.item(same).sibling;
        }
        if same == NONE {
            return self.is_viable(slot, call).then(|| self.push(slot, call, waiter, finished));
        }
        self.items.as_mut_slice()[same as usize].is_ambiguous = true;
        Some(same)
    }

    /// Makes the items that the jumps to `reached` passed over. The input must have ended.
    #[inline]
    pub fn fill_in(&mut self, reached: ItemId) {
        let target = *self.item(reached);
        self.searched = self.searched.min(self.items.len() as u32);
        for &(_, mut child) in self.jumps.range((reached, 0)..(reached, NONE)) {
            let top = self.call(self.item(child).call).chain_top;
            while self.item(child).call != top {
                let before = self.call(self.item(child).call).caller;
                let Item { slot, call, .. } = *self.item(before);
                self.items.push(Item {
                    slot: slot.next(),
                    call,
                    before,
                    child,
                    is_ambiguous: false,
                    has_jump: false,
                    ..target
                });
                child = self.items.len() as u32 - 1;
                self.filled_in.insert((target.column, child));
            }
            self.items[reached as usize] = Item { before: self.call(top).caller, child, has_jump: false, ..target };
        }
    }

    /// The items of `rule` that end at `column`.
    #[inline]
    pub fn finished(&self, column: u32, rule: Rule) -> impl Iterator<Item = ItemId> {
        let is_end = move |item: &Item| self.is_finished(item) && self.call(item.call).rule == rule;
        let filled_in = self.filled_in.range((column, 0)..(column, NONE)).map(|&(_, item)| item);
        self.items_of(column).chain(filled_in).filter(move |&id| is_end(self.item(id)))
    }

    /// Visits each end of each call, also those that jumps passed over. Returns the steps in all, up to `max_steps`.
    pub fn visit_ends(&self, max_steps: u64, mut visit: impl FnMut(Rule, usize, usize)) -> Option<u64> {
        let (mut last_ends, mut steps) = (vec![NONE; self.calls.len()], self.steps);
        let mut is_new = |call: CallId, end: u32| {
            let is_new = call != ROOT && core::mem::replace(&mut last_ends[call as usize], end) != end;
            if is_new {
                visit(self.call(call).rule, self.call(call).column as usize, end as usize);
            }
            is_new
        };
        let next = |item: &Item| self.tokens.get(item.column as usize).map_or(Token::END, |next| next.token);
        for item in self.items.iter().filter(|item| self.is_finished(item) && has(self.follow(item.call), next(item))) {
            let mut call = item.call;
            let top = if self.call(call).chain_length == MIN_JUMP { self.call(call).chain_top } else { call };
            while is_new(call, item.column) && call != top {
                call = self.item(self.call(call).caller).call;
                steps += 1;
            }
            if steps > max_steps {
                return None;
            }
        }
        Some(steps)
    }

    /// Takes the lookahead of the last [`close`](Self::close).
    #[inline]
    pub fn shift(&mut self, token: Shifted) {
        let first_item = self.items.len() as u32;
        let kernel_end = first_item + self.shifting.len() as u32;
        self.columns.push(Column { first_item, kernel_end, first_call: self.calls.len() as u32 });
        self.tokens.push(token);
        for index in 0..self.shifting.len() {
            let before = self.shifting[index];
            self.push(self.item(before).slot.next(), self.item(before).call, before, NONE);
        }
    }

    /// Forgets all that came after the kernel of `column`.
    #[inline]
    pub fn rewind(&mut self, column: usize) {
        self.columns.truncate(column + 1);
        self.tokens.truncate(column);
        let Column { kernel_end, first_call, .. } = self.last_column();
        self.items.truncate(kernel_end as usize);
        self.jumps.split_off(&(kernel_end, 0));
        self.calls.truncate(first_call as usize);
        self.follows.truncate(first_call as usize * self.tables.width);
    }

    /// Declares the call of a kernel item finished, and its callers up to `outermost`. The lookahead can follow that.
    #[inline]
    pub fn cut(&mut self, kernel_item: ItemId, outermost: CallId, lookahead: Token) {
        let Item { mut slot, mut call, mut before, mut child, .. } = *self.item(kernel_item);
        loop {
            let id = self.push(slot, call, before, child);
            self.items[id as usize].is_cut = true;
            if call == outermost {
                self.lookahead = lookahead;
                return self.finish(id);
            }
            (before, child) = (self.call(call).caller, id);
            (slot, call) = (self.item(before).slot.next(), self.item(before).call);
        }
    }

    /// The entry point's finished item, once the last column is closed on the end of input.
    #[inline]
    pub fn accepting_item(&self) -> Option<ItemId> {
        self.items_of(self.tokens.len() as u32)
            .find(|&id| self.item(id).call == ROOT && self.is_finished(self.item(id)))
    }

    /// The items that wait for the call of `item`, for their own call, and so on: one way to read the input so far.
    #[inline]
    pub fn callers(&self, item: ItemId) -> impl Iterator<Item = ItemId> {
        let caller = |&item: &ItemId| Some(self.call(self.item(item).call).caller).filter(|&caller| caller != NONE);
        core::iter::successors(caller(&item), caller)
    }
}
