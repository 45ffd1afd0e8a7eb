//! Searches for one string of symbols that both sides of a conflict derive from one rule: a proof of ambiguity.
//!
//! After Isradisaikul and Myers, "Finding counterexamples from parsing conflicts" (2015). Two parsers start at the
//! conflict, one with each action. Each has symbols that it still expects; they are expanded until both expect the
//! same one, which is then taken. A parser that expects nothing more has finished a rule, and goes on in an item that
//! uses it. That reveals more of the stack, on which both must agree. Short examples are tried first.
//!
//! With `E -> E + E | x`, at the conflict `E + E • +`:
//!
//! | The side that reduces | The side that shifts |
//! |---|---|
//! | has finished `E -> E + E •` | is in `E -> E • + E`, and *lags* by the `E +` below that |
//! | goes on in `E -> E • + E` | |
//! | takes `+ E` | takes `+ E` |
//! | | goes on in `E -> E + • E`, which uses up the lag |
//!
//! Both have now finished an `E` from the same place, so `E + E + E` has two trees.

use super::derivation::Builder;
use super::stacks::{Floor, Stacks};
use super::{Reading, Searcher};
use crate::grammar::Symbol;
use crate::ids::{IdVec, ProductionId, RuleId, TokenId, id};
use crate::lr::ItemId;
use crate::set::TokenSet;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

/// The cost of a symbol on the stack, or of one that is still expected. Entering or leaving a rule costs 1.
const SYMBOL_COST: usize = 4;
/// A symbol costs less once both sides have taken it, so that the search keeps to what is going well.
const TAKEN_COST: usize = 1;
/// The cost of each symbol that an expansion adds.
const GROWTH_COST: usize = 2;
/// The extra cost of expanding a symbol that both sides expect, or of using `error`: rarely what is needed.
const DETOUR_COST: usize = 8;
/// Looking at this many states of the automaton counts as a step.
const STATES_PER_STEP: usize = 16;
/// So does copying this many symbols of a lag, which can grow with every step.
const COPIES_PER_STEP: usize = 16;

id! {
    /// A string of symbols. Equal strings have the same ID.
    List
}

const NOTHING: List = List(0);

struct ListData {
    head: Option<Symbol>,
    tail: List,
    first: TokenSet,
    /// How many symbols are not nullable.
    non_nullable: usize,
    /// The lists that have this one as their tail.
    longer: HashMap<Symbol, List>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Side {
    expected: List,
    /// The rule that it is in; `None` for the start production.
    rule: Option<RuleId>,
    /// Where that rule began.
    floor: Floor,
    /// The symbols below there that the other side has already reached, from the top.
    lag: List,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Pair {
    sides: [Side; 2],
    /// Whether the conflict's token has yet to be taken.
    before_token: bool,
}

#[derive(Clone, Copy)]
enum Move {
    Start([ItemId; 2]),
    Take,
    Expand(usize, ProductionId),
    Erase(usize),
    NestIn(usize, ItemId),
}

struct Visit {
    pair: Pair,
    cost: usize,
    by: Move,
    from: usize,
}

struct Search<'a, 'b> {
    searcher: &'a Searcher<'a>,
    stacks: &'a mut Stacks<'b>,
    token: TokenId,
    lists: IdVec<List, ListData>,
    visits: Vec<Visit>,
    /// The estimated total cost and the index of each visit that waits.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    /// The pairs that have been followed.
    done: HashSet<Pair>,
    offers: usize,
    copies: usize,
}

/// Two derivations of one string, one from each side's `items`; `None` if there are none within `steps`.
pub(super) fn search<'a>(
    searcher: &'a Searcher<'a>,
    stacks: &'a mut Stacks,
    items: &[Vec<ItemId>; 2],
    token: TokenId,
    steps: &mut usize,
) -> Option<[Reading; 2]> {
    let nothing =
        ListData { head: None, tail: NOTHING, first: TokenSet::new(), non_nullable: 0, longer: HashMap::new() };
    let lists = vec![nothing].into();
    let mut search = Search {
        searcher,
        stacks,
        token,
        lists,
        visits: Vec::new(),
        queue: BinaryHeap::new(),
        done: HashSet::new(),
        offers: 0,
        copies: 0,
    };
    let blank = Side { expected: NOTHING, rule: None, floor: Floor::TOP, lag: NOTHING };
    for (&first, &second) in items[0].iter().flat_map(|first| items[1].iter().map(move |second| (first, second))) {
        if let Some((pair, cost)) = search.enter(Pair { sides: [blank; 2], before_token: true }, 0, first, 0)
            && let Some((pair, more)) = search.enter(pair, 1, second, 0)
        {
            search.offer(pair, cost + more, Move::Start([first, second]), 0);
        }
    }
    let found = search.run(*steps);
    *steps = steps.saturating_sub(search.steps());
    found.map(|visit| search.replay(visit))
}

impl Search<'_, '_> {
    fn steps(&self) -> usize {
        self.offers + self.stacks.work / STATES_PER_STEP + self.copies / COPIES_PER_STEP
    }

    fn run(&mut self, steps: usize) -> Option<usize> {
        while self.steps() < steps {
            let Reverse((_, index)) = self.queue.pop()?;
            let pair = self.visits[index].pair;
            if self.is_unified(pair) {
                return Some(index);
            }
            if self.done.insert(pair) {
                self.go_on(index);
            }
        }
        None
    }

    fn is_unified(&self, Pair { sides: [one, other], .. }: Pair) -> bool {
        // `offer` has seen to it that the rule can begin on this floor, and that the token can follow if it is missing.
        one == other && one.expected == NOTHING
    }

    fn go_on(&mut self, from: usize) {
        let Visit { pair, cost, .. } = self.visits[from];
        let (grammar, sets) = (self.searcher.grammar, self.searcher.sets);
        let heads = pair.sides.map(|side| self.lists[side.expected].head);
        let mut detour = 0;
        if heads[0].is_some() && heads[0] == heads[1] {
            detour = DETOUR_COST;
            if !pair.before_token || sets.can_start(heads[0].as_slice(), self.token) {
                let sides = pair.sides.map(|side| Side { expected: self.lists[side.expected].tail, ..side });
                self.offer(Pair { sides, before_token: false }, cost + TAKEN_COST, Move::Take, from);
            }
        }
        // A rule that the other side's can never start with has to be expanded, so the other side can wait.
        let must_expand = (0..2).find(|&index| match (heads[index], heads[1 - index]) {
            (Some(Symbol::Rule(ours)), Some(Symbol::Rule(theirs))) => !self.searcher.starters(theirs).contains(ours),
            _ => false,
        });
        for (index, side) in pair.sides.into_iter().enumerate() {
            let with = |expected| {
                let mut changed = pair;
                changed.sides[index].expected = expected;
                changed
            };
            let other_is_finished = heads[1 - index].is_none();
            match (heads[index], side.rule) {
                (Some(Symbol::Rule(rule)), _) => {
                    let tail = self.lists[side.expected].tail;
                    if sets.nullable.contains(rule) {
                        self.offer(with(tail), cost + 1, Move::Erase(index), from);
                    }
                    // Until the other side goes on, there is nothing to expand towards.
                    if other_is_finished || must_expand == Some(1 - index) {
                        continue;
                    }
                    let wanted = match pair.before_token {
                        true => TokenSet::from_iter([self.token]),
                        false => self.next_tokens(pair.sides[1 - index]),
                    };
                    for (id, production) in grammar.productions_of(rule) {
                        let fits = |symbol: &Symbol| match *symbol {
                            Symbol::Token(token) => wanted.contains(token),
                            Symbol::Rule(first) => wanted.intersects(&sets.first[first]),
                        };
                        if sets.leading(&production.rhs).iter().any(fits) {
                            let expected = self.list(&production.rhs, tail);
                            let cost = cost
                                + 1
                                + GROWTH_COST * production.rhs.len().saturating_sub(1)
                                + detour
                                + usize::from(grammar.is_lone_keyword(id))
                                + if production.recovers() { DETOUR_COST } else { 0 };
                            self.offer(with(expected), cost, Move::Expand(index, id), from);
                        }
                    }
                }
                // If both are finished, one that lags has to move anyway, so it goes first.
                (None, Some(rule)) if !other_is_finished || pair.sides[1 - index].lag == NOTHING => {
                    for &item in &self.stacks.uses(side.floor, rule).items {
                        if let Some((nested, more)) = self.enter(pair, index, item, 1) {
                            self.offer(nested, cost + 1 + more, Move::NestIn(index, item), from);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Puts a side in `item`, `taken` symbols past its dot. Also gives the cost of the symbols that this reveals.
    fn enter(&mut self, mut pair: Pair, index: usize, item: ItemId, taken: usize) -> Option<(Pair, usize)> {
        let (grammar, items) = (self.searcher.grammar, &self.searcher.automaton.items);
        let (before, after) = items.rhs(grammar, item).split_at(items.dot(item));
        let (mut lag, mut revealed) = (pair.sides[index].lag, before);
        while let (Some(known), Some((&symbol, rest))) = (self.lists[lag].head, revealed.split_last()) {
            if known != symbol {
                return None;
            }
            (lag, revealed) = (self.lists[lag].tail, rest);
        }
        let rule = items.lhs(item);
        let floor = match rule {
            Some(_) => self.stacks.below(pair.sides[index].floor, before)?,
            // A text that two entry points both accept is not an ambiguity, so the sides must end up at the same one.
            None => self.stacks.floor(vec![self.searcher.automaton.starts[items.entry(item)]]),
        };
        let expected =
            self.list(if rule.is_some() { &after[taken..] } else { &[Symbol::Token(TokenId::END)] }, NOTHING);
        pair.sides[index] = Side { expected, rule, floor, lag };
        if !revealed.is_empty() {
            let lists = std::iter::successors(Some(pair.sides[1 - index].lag), |&list| Some(self.lists[list].tail));
            let mut symbols = lists.map_while(|list| self.lists[list].head).collect::<Vec<_>>();
            symbols.extend(revealed.iter().rev().copied());
            self.copies += symbols.len();
            pair.sides[1 - index].lag = self.list(&symbols, NOTHING);
        }
        let detour = if items.rhs(grammar, item).contains(&Symbol::Token(TokenId::ERROR)) { DETOUR_COST } else { 0 };
        Some((pair, revealed.len() * SYMBOL_COST + detour))
    }

    /// Queues `pair`, if its sides can go on with the same token.
    fn offer(&mut self, pair: Pair, cost: usize, by: Move, from: usize) {
        self.offers += 1;
        let [one, other] = pair.sides;
        let is_finished = |side: Side| side.rule.is_none() && side.expected == NOTHING;
        let viable = match pair.before_token {
            true => self.next_tokens(one).contains(self.token) && self.next_tokens(other).contains(self.token),
            false => {
                (is_finished(one) && is_finished(other)) || self.next_tokens(one).intersects(&self.next_tokens(other))
            }
        };
        if viable {
            let lengths = pair.sides.map(|side| self.lists[side.expected].non_nullable);
            let estimate = cost + SYMBOL_COST * lengths[0].max(lengths[1]) + lengths[0].abs_diff(lengths[1]);
            self.queue.push(Reverse((estimate, self.visits.len())));
            self.visits.push(Visit { pair, cost, by, from });
        }
    }

    fn next_tokens(&mut self, side: Side) -> TokenSet {
        let expected = &self.lists[side.expected];
        let mut tokens = expected.first.clone();
        if let (0, Some(rule)) = (expected.non_nullable, side.rule) {
            tokens.union_with(&self.stacks.uses(side.floor, rule).follow);
        }
        tokens
    }

    /// `symbols`, and then `tail`.
    fn list(&mut self, symbols: &[Symbol], tail: List) -> List {
        let sets = self.searcher.sets;
        symbols.iter().rev().fold(tail, |tail, &symbol| {
            if let Some(&known) = self.lists[tail].longer.get(&symbol) {
                return known;
            }
            let (mut first, nullable) = (sets.first_of(&[symbol]), sets.is_nullable(&[symbol]));
            if nullable {
                first.union_with(&self.lists[tail].first);
            }
            let non_nullable = self.lists[tail].non_nullable + usize::from(!nullable);
            let list =
                self.lists.push(ListData { head: Some(symbol), tail, first, non_nullable, longer: HashMap::new() });
            self.lists[tail].longer.insert(symbol, list);
            list
        })
    }

    fn replay(&self, mut index: usize) -> [Reading; 2] {
        let mut visits = Vec::new();
        let starts = loop {
            let visit = &self.visits[index];
            match visit.by {
                Move::Start(items) => break items,
                _ => visits.push(visit),
            }
            index = visit.from;
        };
        let Searcher { grammar, sets, automaton, .. } = *self.searcher;
        let mut builders = starts.map(|item| Builder::new(grammar, &automaton.items, item));
        for visit in visits.into_iter().rev() {
            match visit.by {
                Move::Take if self.visits[visit.from].pair.before_token => {
                    builders.iter_mut().for_each(|builder| builder.take_starting_with(sets, self.token));
                }
                Move::Take => builders.iter_mut().for_each(Builder::take),
                Move::Expand(side, production) => builders[side].expand(production),
                Move::Erase(side) => builders[side].erase(),
                Move::NestIn(side, item) => builders[side].nest_in(item),
                Move::Start(_) => {}
            }
        }
        builders.map(|builder| Reading { spine: builder.spine.clone(), fragment: builder.finish(), whole: None })
    }
}
