//! Sentences that together use every production, after Purdom, "A sentence generator for testing parsers" (1972).

use crate::analysis::Occurrence;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use crate::set::IdSet;
use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

/// No sentence has a tree with more nodes.
const MAX_TREE_SIZE: usize = 100_000;
/// The attempts at a sentence. Precedence can make the parser reject what was derived, or read it another way.
const MAX_ATTEMPTS: usize = 200;
/// How many rules a random sentence expands freely, before it takes the shortest way out.
const FREE_CHOICES: usize = 24;
/// After this many attempts at a production, its sentence may be a little more random.
const ATTEMPTS_PER_STEP: usize = 8;
const MAX_DETOURS: usize = 6;

/// Says which productions a parser uses for a sentence, given those that derived it; `None` if it rejects it.
pub type Judge<'a> = dyn FnMut(&[TokenId], Vec<ProductionId>) -> Option<Vec<ProductionId>> + 'a;

/// SplitMix64, by Steele, Lea and Flood (2014). It holds the seed.
pub struct Random(pub u64);

impl Random {
    /// The next number, which is less than `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }
}

/// How many rules off the path to the target get another production than their smallest, and which.
#[derive(Clone, Copy)]
enum Freedom {
    Unused(usize),
    Random(usize),
}

pub struct Generator<'a> {
    grammar: &'a Grammar,
    start: RuleId,
    random: Random,
    /// How many unused productions a sentence takes on besides the one that it is made for.
    pub greed: usize,
    /// The size of each production's smallest tree; `None` if it has none, or needs `error`.
    sizes: IdVec<ProductionId, Option<usize>>,
    smallest: IdVec<RuleId, Option<ProductionId>>,
    /// The uses of each rule that the start leads to. The first is on a shortest way.
    uses: IdVec<RuleId, Vec<Occurrence>>,
    covered: IdSet<ProductionId>,
    /// The productions that `next_covering` has yet to aim at, last first.
    targets: Vec<ProductionId>,
    seen: BTreeSet<Vec<TokenId>>,
}

impl<'a> Generator<'a> {
    /// A generator of the sentences of `start`. The same `seed` gives the same ones.
    pub fn new(grammar: &'a Grammar, start: RuleId, seed: u64) -> Self {
        let mut generator = Generator {
            grammar,
            start,
            random: Random(seed),
            greed: 2,
            sizes: IdVec::filled(None, grammar.productions.len()),
            smallest: IdVec::filled(None, grammar.rules.len()),
            uses: IdVec::filled(Vec::new(), grammar.rules.len()),
            covered: IdSet::new(),
            targets: Vec::new(),
            seen: BTreeSet::new(),
        };
        generator.measure();
        generator.find_uses();
        generator.targets =
            generator.uncovered().filter(|&production| generator.sizes[production] <= Some(MAX_TREE_SIZE)).collect();
        generator.targets.reverse();
        generator
    }

    /// The productions that the start leads to without `error`, and that no sentence has used so far.
    pub fn uncovered(&self) -> impl Iterator<Item = ProductionId> {
        self.grammar.productions.enumerate().filter_map(|(id, production)| {
            let is_reached = production.lhs == self.start || !self.uses[production.lhs].is_empty();
            (is_reached && self.sizes[id].is_some() && !self.covered.contains(id)).then_some(id)
        })
    }

    /// Finds a sentence with a production that no earlier one has. It is the last that `judge` accepted.
    pub fn next_covering(&mut self, judge: &mut Judge) -> bool {
        while let Some(target) = self.targets.pop() {
            for attempt in 0..MAX_ATTEMPTS {
                if self.covered.contains(target) {
                    break;
                }
                let path = self.path_to(target, attempt / ATTEMPTS_PER_STEP);
                let freedom = match attempt {
                    0 => Freedom::Unused(self.greed),
                    _ => Freedom::Random(self.random.below(attempt / ATTEMPTS_PER_STEP + 1) + usize::from(attempt > 1)),
                };
                let Some((sentence, derived)) = self.derive(path, freedom) else { break };
                let Some(used) = judge(&sentence, derived).filter(|used| used.contains(&target)) else { continue };
                self.covered.extend(used);
                // An ambiguous grammar can derive one sentence in two ways.
                if self.seen.insert(sentence) {
                    return true;
                }
            }
        }
        false
    }

    /// Finds a random sentence, and a new one if that is soon done. It is the last that `judge` accepted.
    pub fn next_random(&mut self, judge: &mut Judge) -> bool {
        const ATTEMPTS_FOR_NOVELTY: usize = 16;
        let mut has_repeat = false;
        for attempt in 0..MAX_ATTEMPTS {
            if attempt >= ATTEMPTS_FOR_NOVELTY && has_repeat {
                break;
            }
            let freedom = Freedom::Random(1 + self.random.below(FREE_CHOICES + 1));
            let Some((sentence, derived)) = self.derive(Vec::new(), freedom) else { continue };
            let Some(used) = judge(&sentence, derived) else { continue };
            self.covered.extend(used);
            if self.seen.insert(sentence) {
                return true;
            }
            has_repeat = true;
        }
        has_repeat
    }

    /// Knuth, "A generalization of Dijkstra's algorithm" (1977).
    fn measure(&mut self) {
        let grammar = self.grammar;
        let mut users: IdVec<RuleId, Vec<ProductionId>> = IdVec::filled(Vec::new(), grammar.rules.len());
        // How many of its rules have no size yet, and its size so far.
        let mut progress: IdVec<ProductionId, (usize, usize)> = IdVec::filled((0, 0), grammar.productions.len());
        let mut ready = BinaryHeap::new();
        for (id, production) in grammar.productions.enumerate().filter(|(_, production)| !production.recovers()) {
            let (missing, size) = &mut progress[id];
            for &symbol in &production.rhs {
                if let Symbol::Rule(rule) = symbol {
                    users[rule].push(id);
                    *missing += 1;
                }
            }
            *size = 1 + production.rhs.len() - *missing;
            ready.extend((*missing == 0).then_some(Reverse((*size, id))));
        }
        while let Some(Reverse((size, id))) = ready.pop() {
            self.sizes[id] = Some(size);
            let rule = grammar.productions[id].lhs;
            self.smallest[rule].get_or_insert(id);
            for user in std::mem::take(&mut users[rule]) {
                let (missing, total) = &mut progress[user];
                (*missing, *total) = (*missing - 1, total.saturating_add(size));
                ready.extend((*missing == 0).then_some(Reverse((*total, user))));
            }
        }
    }

    fn find_uses(&mut self) {
        let (mut queue, mut done) = (vec![self.start], 0);
        while let Some(&rule) = queue.get(done) {
            for (id, production) in self.grammar.productions_of(rule).filter(|&(id, _)| self.sizes[id].is_some()) {
                for (position, &symbol) in production.rhs.iter().enumerate() {
                    let Symbol::Rule(used) = symbol else { continue };
                    queue.extend((self.uses[used].is_empty() && used != self.start).then_some(used));
                    self.uses[used].push(Occurrence { production: id, position });
                }
            }
            done += 1;
        }
    }

    /// The way from `target` up to the start, with up to `detours` random turns.
    fn path_to(&mut self, target: ProductionId, mut detours: usize) -> Vec<Occurrence> {
        let mut path = vec![Occurrence { production: target, position: usize::MAX }];
        detours = self.random.below(detours.min(MAX_DETOURS) + 1);
        loop {
            let rule = self.grammar.productions[path[path.len() - 1].production].lhs;
            let count = self.uses[rule].len();
            if count == 0 || (rule == self.start && detours == 0) {
                return path;
            }
            let turn = if detours > 0 { self.random.below(count) } else { 0 };
            detours = detours.saturating_sub(usize::from(count > 1 || rule == self.start));
            path.push(self.uses[rule][turn]);
        }
    }

    /// Follows `path` down. Gives the sentence and its productions, unless its tree is too large.
    fn derive(&mut self, mut path: Vec<Occurrence>, freedom: Freedom) -> Option<(Vec<TokenId>, Vec<ProductionId>)> {
        let grammar = self.grammar;
        let (Freedom::Unused(mut free) | Freedom::Random(mut free)) = freedom;
        let (mut sentence, mut used) = (Vec::new(), Vec::new());
        let mut pending = vec![(Symbol::Rule(self.start), true)];
        while let Some((symbol, is_on_path)) = pending.pop() {
            let rule = match symbol {
                Symbol::Token(token) => {
                    sentence.push(token);
                    continue;
                }
                Symbol::Rule(rule) => rule,
            };
            let step = if is_on_path { path.pop() } else { None };
            let mut production = step.map_or(self.smallest[rule], |step| Some(step.production))?;
            if step.is_none() && free > 0 && grammar.rules[rule].productions.len() > 1 {
                let is_new = |id: ProductionId| !self.covered.contains(id) && !used.contains(&id);
                let fits = |&id: &ProductionId| {
                    self.sizes[id].is_some_and(|size| size < MAX_TREE_SIZE / 100)
                        && (matches!(freedom, Freedom::Random(_)) || is_new(id))
                };
                let candidates: Vec<_> = grammar.rules[rule].productions.iter().copied().filter(fits).collect();
                if !candidates.is_empty() {
                    (production, free) = (candidates[self.random.below(candidates.len())], free - 1);
                }
            }
            used.push(production);
            if used.len() + sentence.len() + pending.len() > MAX_TREE_SIZE {
                return None;
            }
            let symbols = grammar.productions[production].rhs.iter().enumerate().rev();
            pending.extend(symbols.map(|(at, &symbol)| (symbol, step.is_some_and(|step| step.position == at))));
        }
        Some((sentence, used))
    }
}
