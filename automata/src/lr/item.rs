//! Items: productions with a dot.

use crate::grammar::{Grammar, Symbol};
use crate::ids::{Id, IdVec, ProductionId, RuleId, id};
use crate::set::RuleSet;

id! {
    /// The items of a production have consecutive IDs. Those of the added start productions come first.
    ItemId
}

impl ItemId {
    /// The item with the dot one symbol further right.
    #[inline(always)]
    pub fn advanced(self) -> ItemId {
        ItemId(self.0 + 1)
    }

    /// The item with the dot one symbol further left.
    #[inline(always)]
    pub fn retreated(self) -> ItemId {
        ItemId(self.0 - 1)
    }
}

#[derive(Clone, Debug)]
pub struct Items {
    items: IdVec<ItemId, Item>,
    first: IdVec<ProductionId, ItemId>,
    entries: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug)]
struct Item {
    production: Option<ProductionId>,
    lhs: Option<RuleId>,
    dot: u32,
    next: Option<Symbol>,
}

impl Items {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut items: IdVec<ItemId, Item> = IdVec::new();
        let mut add = |production, lhs, rhs: &[Symbol]| {
            let first = ItemId::new(items.len());
            for dot in 0..=rhs.len() {
                items.push(Item { production, lhs, dot: dot as u32, next: rhs.get(dot).copied() });
            }
            first
        };
        let entries = grammar.entries.iter().map(|&entry| Symbol::Rule(entry)).collect::<Vec<_>>();
        for &entry in &entries {
            add(None, None, &[entry]);
        }
        let first = grammar.productions.enumerate().map(|(id, p)| add(Some(id), Some(p.lhs), &p.rhs)).collect();
        Items { items, first, entries }
    }

    pub fn count(&self) -> usize {
        self.items.len()
    }

    /// `S' -> • S` for the entry point with this index.
    pub fn start(&self, entry: usize) -> ItemId {
        ItemId::new(2 * entry)
    }

    /// The index of the entry point that an item of a start production is for.
    pub fn entry(&self, item: ItemId) -> usize {
        item.index() / 2
    }

    /// The item with the dot at the start.
    #[inline(always)]
    pub fn first(&self, production: ProductionId) -> ItemId {
        self.first[production]
    }

    /// The item with the dot at the end.
    pub fn last(&self, grammar: &Grammar, production: ProductionId) -> ItemId {
        ItemId::new(self.first[production].index() + grammar.productions[production].rhs.len())
    }

    /// `None` for a start production `S' -> S`.
    #[inline(always)]
    pub fn production(&self, item: ItemId) -> Option<ProductionId> {
        self.items[item].production
    }

    /// `None` for a start production.
    #[inline(always)]
    pub fn lhs(&self, item: ItemId) -> Option<RuleId> {
        self.items[item].lhs
    }

    /// How many symbols are before the dot.
    #[inline(always)]
    pub fn dot(&self, item: ItemId) -> usize {
        self.items[item].dot as usize
    }

    /// The symbol after the dot.
    #[inline(always)]
    pub fn next(&self, item: ItemId) -> Option<Symbol> {
        self.items[item].next
    }

    /// All the symbols of the item's production.
    pub fn rhs<'a>(&'a self, grammar: &'a Grammar, item: ItemId) -> &'a [Symbol] {
        match self.production(item) {
            Some(production) => &grammar.productions[production].rhs,
            None => std::slice::from_ref(&self.entries[self.entry(item)]),
        }
    }

    /// The symbols after the dot.
    pub fn rest<'a>(&'a self, grammar: &'a Grammar, item: ItemId) -> &'a [Symbol] {
        &self.rhs(grammar, item)[self.dot(item)..]
    }

    /// CLOSURE: the kernel, and then the items that it predicts.
    pub(super) fn closure(&self, grammar: &Grammar, kernel: &[ItemId]) -> Vec<ItemId> {
        let mut closure = kernel.to_vec();
        let mut predicted = RuleSet::new();
        let mut index = 0;
        while index < closure.len() {
            if let Some(Symbol::Rule(rule)) = self.next(closure.as_slice()[index])
                && predicted.insert(rule)
            {
                for &production in &grammar.rules[rule].productions {
                    closure.push(self.first[production]);
                }
            }
            index += 1;
        }
        closure
    }
}
