//! The tables of `backtrack` and `operator_precedence`.

use super::{Lists, Production, Rule, Sections, Symbol, Word, word};
use crate::token::Token;

const NONE: u32 = u32::MAX;

/// A place in a production. The slots of a production are consecutive, and those of a rule are in written order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(pub u32);

impl Slot {
    /// Each entry point has a production of its own, with its rule as the one symbol.
    #[inline]
    pub fn of_entry(entry: usize) -> Slot {
        Slot(2 * entry as u32)
    }

    #[inline(always)]
    pub fn next(self) -> Slot {
        Slot(self.0 + 1)
    }
}

/// With the bytes of `pack::chart`.
pub struct ChartTables {
    /// How many words a set of tokens has.
    pub(crate) width: usize,
    /// The next symbol, the production, the dot, where FIRST of the rest is, and flags.
    slots: &'static [[Word; 5]],
    firsts: &'static [Word],
    starts: Lists,
}

impl ChartTables {
    pub const fn new(packed: &'static [u8]) -> Self {
        let mut sections = Sections(packed);
        let width = word(sections.words()[0]) as usize;
        ChartTables { width, slots: sections.records(), firsts: sections.words(), starts: sections.lists() }
    }

    #[inline(always)]
    fn field(&self, slot: Slot, field: usize) -> u32 {
        word(self.slots[slot.0 as usize][field])
    }

    /// The symbol after the slot. `None` at the end of the production.
    #[inline(always)]
    pub(crate) fn symbol(&self, slot: Slot) -> Option<Symbol> {
        let code = self.field(slot, 0);
        if code == NONE { None } else { Some(Symbol::decode(code)) }
    }

    /// `None` for an entry point's own.
    #[inline]
    pub(crate) fn production(&self, slot: Slot) -> Option<Production> {
        let production = self.field(slot, 1);
        if production == NONE { None } else { Some(Production(production)) }
    }

    /// How many symbols come before the slot.
    #[inline(always)]
    pub(crate) fn dot(&self, slot: Slot) -> usize {
        self.field(slot, 2) as usize
    }

    /// One word of the set of tokens that the rest of the production can start with.
    #[inline(always)]
    pub(crate) fn first(&self, slot: Slot, index: usize) -> u32 {
        word(self.firsts[self.field(slot, 3) as usize + index])
    }

    /// Whether the rest of the production can start with `token`.
    #[inline(always)]
    pub(crate) fn can_start(&self, slot: Slot, token: Token) -> bool {
        self.first(slot, token.0 as usize / 32) >> (token.0 % 32) & 1 == 1
    }

    /// Whether the rest of the production can be empty.
    #[inline(always)]
    pub(crate) fn can_end(&self, slot: Slot) -> bool {
        self.field(slot, 4) & 1 != 0
    }

    /// Whether the production adds an item to a repetition, which is its first symbol.
    #[inline(always)]
    pub(crate) fn repeats(&self, slot: Slot) -> bool {
        self.field(slot, 4) & 2 != 0
    }

    /// The first slot of each of the rule's productions.
    #[inline]
    pub(crate) fn starts(&self, rule: Rule) -> impl Iterator<Item = Slot> + use<> {
        self.starts.bytes(rule.0).as_chunks().0.iter().map(|&bytes| Slot(word(bytes)))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    Yields,
    Equal,
    Takes,
}

/// With the bytes of `pack::operators`.
pub struct OperatorTables {
    relations: &'static [u8],
    handles: Lists,
    /// For each rule, pairs of a rule that it derives alone and the last production on the way.
    chains: Lists,
}

impl OperatorTables {
    pub const fn new(packed: &'static [u8]) -> Self {
        let mut sections = Sections(packed);
        OperatorTables { relations: sections.bytes(), handles: sections.lists(), chains: sections.lists() }
    }

    /// The precedence relation of the stack's top token to the next. `None` is a syntax error.
    #[inline]
    pub(crate) fn relation(&self, top: Token, next: Token) -> Option<Relation> {
        match next.is_valid().then(|| self.relations[top.0 as usize * self.handles.len() + next.0 as usize])? {
            b'<' => Some(Relation::Yields),
            b'=' => Some(Relation::Equal),
            b'>' => Some(Relation::Takes),
            _ => None,
        }
    }

    /// The productions whose last token is `last`.
    #[inline]
    pub(crate) fn handles(&self, last: Token) -> impl Iterator<Item = Production> {
        self.handles.words(last.0).map(Production)
    }

    /// The production of one symbol that `found` is reduced by first, on its way to being `wanted`.
    #[inline]
    pub(crate) fn chain(&self, wanted: Rule, found: Rule) -> Option<Production> {
        let pairs: &[[Word; 2]] = self.chains.bytes(wanted.0).as_chunks().0.as_chunks().0;
        let index = pairs.binary_search_by_key(&found.0, |pair| word(pair[0])).ok()?;
        Some(Production(word(pairs[index][1])))
    }
}
