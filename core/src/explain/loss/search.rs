//! Follows a derivation and the parser from a fork, until the parser fails.
//!
//! The derivation starts in the item that lost, and may expand what it expects in any way. The parser gets the tokens
//! that this gives. Both stand on the same stack, which is revealed a state at a time as either needs it. Short and
//! plain texts go first. A branch ends once the parser's stack could also derive all that the derivation expects:
//! the text then has a tree that stays with the parser for longer, and any loss belongs to a later fork.

use super::lengths::Lengths;
use super::prefix::{Next, Prefixes};
use super::run::MAX_MOVES;
use super::{Finder, Fork, Loss, MAX_TOKENS, Reason, Sentence, SettledParser};
use crate::grammar::Symbol;
use crate::ids::{RuleId, StateId, TokenId};
use crate::lr::{Action, ItemId};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// How far a branch is put back, in tokens, for giving a rule another text than its shortest.
const DETOUR: usize = 2;
/// The moves that may be tried to show that the parser can rejoin a derivation.
const MAX_REJOINING_MOVES: usize = 64;
/// So many moves of the parser count as one step.
const MOVES_PER_STEP: usize = 8;
/// A branch on which the parser has failed is finished first, until this many such texts have shown no loss.
const MAX_MISSES: usize = 16;

/// All that decides how a branch can go on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Sides {
    /// What the derivation expects, last first.
    expected: Vec<Symbol>,
    /// The rule that this finishes; `None` for the start production.
    rule: Option<RuleId>,
    /// The stack from the deepest revealed state up to where that rule began.
    below: Vec<StateId>,
    /// How many states deeper still it began.
    hidden: usize,
    /// The parser's stack from the deepest revealed state on; empty once it has failed.
    stack: Vec<StateId>,
    /// The fork's token and what the parser reads it as, until it is taken.
    first: Option<(TokenId, TokenId)>,
    /// What comes after the symbol of the deepest revealed state.
    next: Next,
    /// Whether the next rule is to be expanded in every way, and not just to its shortest text.
    varies: bool,
}

#[derive(Clone)]
struct Branch {
    sides: Sides,
    fork: Fork,
    /// The text before the fork, last first, and the text after it.
    before: Vec<TokenId>,
    after: Vec<TokenId>,
    detours: usize,
}

struct Search<'a> {
    parser: &'a SettledParser<'a>,
    lengths: &'a Lengths,
    prefixes: &'a mut Prefixes,
    is_wanted: &'a dyn Fn(&Sentence) -> bool,
    steps: &'a mut usize,
    branches: Vec<Option<Branch>>,
    /// Whether it is to be finished first, the rank, and the index of each branch that waits. The greatest goes first.
    queue: BinaryHeap<(bool, Reverse<usize>, usize)>,
    /// For the sides of each branch that was followed, the least length of its text and of the part after the fork.
    /// The second map has the branches on which the parser has failed.
    seen: [HashMap<Sides, (usize, usize)>; 2],
    best: Option<Loss>,
    misses: usize,
}

pub(super) fn shortest_loss(
    finder: &mut Finder,
    forks: &[Fork],
    is_wanted: &dyn Fn(&Sentence) -> bool,
    steps: &mut usize,
) -> Option<Loss> {
    let Finder { parser, lengths, prefixes } = finder;
    let (branches, queue, seen) = (Vec::new(), BinaryHeap::new(), Default::default());
    let mut search =
        Search { parser, lengths, prefixes, is_wanted, steps, branches, queue, seen, best: None, misses: 0 };
    // The forks must leave steps for following them, so the nearest are taken.
    let mut forks = forks.to_vec();
    forks.sort_by_key(|fork| (lengths.before[fork.state], parser.grammar.tokens[fork.token].is_keyword()));
    forks.truncate(*search.steps / 8);
    forks.into_iter().rev().for_each(|fork| search.start(fork));
    while let Some((.., index)) = search.queue.pop().filter(|_| *search.steps > 0) {
        let branch = search.branches[index].take().expect("a branch is queued once");
        let has_failed = branch.sides.stack.is_empty();
        // Of two forks in one text the later is to blame, so the earlier must not hide it.
        let length = (branch.before.len() + branch.after.len(), branch.after.len());
        if search.bound(&branch).is_some()
            && search.seen[usize::from(has_failed)].get(&branch.sides).is_none_or(|&known| length < known)
        {
            search.seen[usize::from(has_failed)].insert(branch.sides.clone(), length);
            search.follow(branch);
        }
    }
    search.best
}

impl Search<'_> {
    fn start(&mut self, fork: Fork) {
        let SettledParser { grammar, automaton, .. } = self.parser;
        let (items, Fork { state, token, .. }) = (&automaton.items, fork);
        let starts = match fork.loser {
            Some(Action::Reduce(production)) => vec![items.last(grammar, production)],
            Some(Action::Shift(target)) => {
                automaton.states[target].kernel.iter().map(|item| item.retreated()).collect()
            }
            _ => automaton.states[state].kernel.clone(),
        };
        let read_as = if let Reason::Keyword(keyword) = fork.reason { keyword } else { token };
        let sides = Sides {
            expected: Vec::new(),
            rule: None,
            below: vec![state],
            hidden: 0,
            stack: vec![state],
            first: Some((token, read_as)),
            next: self.prefixes.next(token),
            varies: false,
        };
        let branch = Branch { sides, fork, before: Vec::new(), after: Vec::new(), detours: 0 };
        for item in starts {
            self.enter(&branch, item, 0);
        }
    }

    /// The least length of a whole text from this branch, if that could be the shortest loss.
    fn bound(&self, Branch { sides, before, after, .. }: &Branch) -> Option<usize> {
        let (lengths, outside) = (self.lengths, sides.rule.map_or(0, |rule| self.lengths.after[rule]));
        let bound = lengths.before[sides.below[0]] + before.len() + after.len() + lengths.of(&sides.expected) + outside;
        (bound < self.best.as_ref().map_or(MAX_TOKENS + 1, |best| best.sentence.tokens.len())).then_some(bound)
    }

    fn offer(&mut self, branch: Branch) {
        *self.steps = self.steps.saturating_sub(1);
        if let Some(bound) = self.bound(&branch) {
            let has_failed = branch.sides.stack.is_empty();
            let rank = if has_failed { bound } else { bound + branch.detours };
            self.queue.push((has_failed && self.misses < MAX_MISSES, Reverse(rank), self.branches.len()));
            self.branches.push(Some(branch));
        }
    }

    fn follow(&mut self, mut branch: Branch) {
        while let Some(&Symbol::Token(token)) = branch.sides.expected.last() {
            if branch.sides.stack.is_empty() {
                break;
            }
            match self.feed(&mut branch, token) {
                Fed::Taken => {}
                Fed::NeedsStack => return self.reveal(&branch),
                Fed::NoLoss => return,
            }
        }
        let sides = &mut branch.sides;
        if sides.stack.is_empty() && !sides.expected.is_empty() {
            sides.expected.reverse();
            branch.after.extend(self.lengths.text(&self.parser.grammar, &std::mem::take(&mut sides.expected)));
            return self.offer(branch);
        }
        let has_parted = sides.first.is_none() && !sides.stack.is_empty();
        if has_parted && !sides.varies && self.can_rejoin(sides) {
            return;
        }
        // Where the parser has reduced further down, it can only rejoin a rule further out.
        let is_overtaken = has_parted && !sides.stack.starts_with(&sides.below);
        match (sides.expected.last(), sides.rule) {
            (Some(&Symbol::Rule(rule)), _) if !is_overtaken => self.expand(branch, rule),
            _ if sides.hidden > 0 => self.reveal(&branch),
            (_, Some(rule)) => self.nest(branch, rule),
            (_, None) => self.finish(branch),
        }
    }

    fn feed(&mut self, branch: &mut Branch, token: TokenId) -> Fed {
        let (SettledParser { grammar, automaton, .. }, sides) = (self.parser, &mut branch.sides);
        let read_as = sides.first.map_or(token, |(_, read_as)| read_as);
        for moves in 1.. {
            let top = sides.stack[sides.stack.len() - 1];
            match automaton.action(top, read_as) {
                Action::Reduce(id) if *self.steps > 0 => {
                    let production = &grammar.productions[id];
                    if production.rhs.len() >= sides.stack.len() {
                        return Fed::NeedsStack;
                    }
                    sides.stack.truncate(sides.stack.len() - production.rhs.len());
                    sides.stack.extend(automaton.states[sides.stack[sides.stack.len() - 1]].goto(production.lhs));
                    *self.steps -= usize::from(moves % MOVES_PER_STEP == 0);
                    continue;
                }
                Action::Shift(target) => sides.stack.push(target),
                // A keyword that is not acceptable hides nothing, and `nonassoc` is meant to reject.
                Action::Error if read_as == token && !automaton.is_resolved(top, token) => sides.stack.clear(),
                _ => return Fed::NoLoss,
            }
            break;
        }
        sides.expected.pop();
        (sides.first, sides.varies) = (None, false);
        branch.after.extend((token != TokenId::END).then_some(read_as));
        Fed::Taken
    }

    fn expand(&mut self, mut branch: Branch, rule: RuleId) {
        let grammar = &*self.parser.grammar;
        if !branch.sides.varies && branch.sides.first.is_none() {
            let mut varied = branch.clone();
            (varied.sides.varies, varied.detours) = (true, branch.detours + DETOUR);
            self.offer(varied);
            branch.sides.expected.pop();
            let text = self.lengths.text(grammar, &[Symbol::Rule(rule)]);
            branch.sides.expected.extend(text.into_iter().rev().map(Symbol::Token));
            return self.offer(branch);
        }
        branch.sides.expected.pop();
        let outer = branch.sides.expected.len();
        for &id in self.lengths.choices[rule].iter().rev() {
            let production = &grammar.productions[id];
            branch.sides.expected.truncate(outer);
            branch.sides.expected.extend(production.rhs.iter().rev());
            branch.sides.varies = branch.sides.first.is_none() && matches!(production.rhs[..], [Symbol::Rule(_), ..]);
            if self.can_take_first(&branch.sides) {
                let detours = branch.detours + if production.starts_with_lhs() { DETOUR } else { 0 };
                self.offer(Branch { detours, ..branch.clone() });
            }
        }
    }

    /// Goes on in each item that uses the finished `rule`.
    fn nest(&mut self, mut branch: Branch, rule: RuleId) {
        let (automaton, below) = (&*self.parser.automaton, &branch.sides.below);
        let Some(after) = automaton.states[below[below.len() - 1]].goto(rule) else { return };
        let detours = branch.detours;
        for item in automaton.states[after].kernel.iter().rev().map(|item| item.retreated()) {
            let repeats = automaton.items.dot(item) == 0 && automaton.items.lhs(item) == Some(rule);
            // Once the parser has failed, that would only make the text longer.
            if !repeats || !branch.sides.stack.is_empty() {
                branch.detours = detours + if repeats && branch.sides.first.is_none() { DETOUR } else { 0 };
                self.enter(&branch, item, 1);
            }
        }
    }

    /// Puts the derivation in `item`, which is in the state on top of `below`, `taken` symbols past its dot.
    fn enter(&mut self, branch: &Branch, item: ItemId, taken: usize) {
        let (grammar, items) = (&*self.parser.grammar, &self.parser.automaton.items);
        let rest = &items.rest(grammar, item)[taken..];
        if let Some((token, _)) = branch.sides.first
            && !self.parser.sets.can_start(rest, token)
            && !self.parser.sets.is_nullable(rest)
        {
            return;
        }
        let mut branch = branch.clone();
        let sides = &mut branch.sides;
        sides.rule = items.lhs(item);
        let end = sides.rule.is_none().then_some(Symbol::Token(TokenId::END));
        sides.expected.splice(..0, end.into_iter().chain(rest.iter().rev().copied()));
        sides.hidden = items.dot(item).saturating_sub(sides.below.len() - 1);
        sides.below.truncate(sides.below.len() + sides.hidden - items.dot(item));
        if self.can_take_first(sides) {
            self.offer(branch);
        }
    }

    /// Whether the fork's token can come next, or has been taken.
    fn can_take_first(&self, sides: &Sides) -> bool {
        let (Some((token, _)), sets) = (sides.first, &*self.parser.sets) else { return true };
        for &symbol in sides.expected.iter().rev() {
            if sets.can_start(&[symbol], token) {
                return true;
            } else if !sets.is_nullable(&[symbol]) {
                return false;
            }
        }
        let Some(rule) = sides.rule else { return false };
        let start = &self.parser.automaton.states[sides.below[sides.below.len() - 1]];
        start.follow(rule).filter(|_| sides.hidden == 0).unwrap_or(&sets.follow[rule]).contains(token)
    }

    /// Goes on with each state that can lie under the deepest one, and each text between the two.
    fn reveal(&mut self, branch: &Branch) {
        let deepest = branch.sides.below[0];
        for &state in self.parser.automaton.predecessors(deepest).iter().rev() {
            let texts = self.prefixes.texts(self.parser, self.lengths, [state, deepest], branch.sides.next, self.steps);
            for text in texts.iter().rev() {
                let mut branch = branch.clone();
                let sides = &mut branch.sides;
                if sides.hidden > 0 {
                    sides.hidden -= 1;
                    sides.below.clear();
                }
                sides.below.insert(0, state);
                if !sides.stack.is_empty() {
                    sides.stack.insert(0, state);
                }
                sides.next = text.next;
                branch.before.extend_from_slice(&text.reversed);
                if self.can_take_first(&branch.sides) {
                    self.offer(branch);
                }
            }
        }
    }

    fn can_rejoin(&mut self, sides: &Sides) -> bool {
        let mut moves = MAX_REJOINING_MOVES;
        let can_rejoin = self.derives(sides, &sides.stack, &sides.expected, &mut moves);
        *self.steps = self.steps.saturating_sub((MAX_REJOINING_MOVES - moves) / MOVES_PER_STEP);
        can_rejoin
    }

    /// Whether some actions, settled or not, lead from `stack` over `expected` to the end of the derivation's rule.
    fn derives(&self, sides: &Sides, stack: &[StateId], expected: &[Symbol], moves: &mut usize) -> bool {
        let SettledParser { grammar, automaton, .. } = self.parser;
        if *moves == 0 {
            return false;
        }
        *moves -= 1;
        let top = &automaton.states[stack[stack.len() - 1]];
        if let Some((&symbol, rest)) = expected.split_last()
            && let Some(target) = top.successor(symbol)
            && self.derives(sides, &[stack, &[target]].concat(), rest, moves)
        {
            return true;
        }
        top.reductions.iter().any(|reduction| {
            let production = &grammar.productions[reduction.production];
            let ends_rule = expected.is_empty()
                && sides.rule == Some(production.lhs)
                && stack.len() + sides.hidden == sides.below.len() + production.rhs.len();
            if ends_rule && stack.starts_with(&sides.below) {
                return true;
            }
            let rest = &stack[..stack.len().saturating_sub(production.rhs.len())];
            let target = rest.last().and_then(|&state| automaton.states[state].goto(production.lhs));
            target.is_some_and(|target| self.derives(sides, &[rest, &[target]].concat(), expected, moves))
        })
    }

    fn finish(&mut self, Branch { sides, fork, before, after, .. }: Branch) {
        let Some(entry) = self.parser.automaton.starts.iter().position(|&start| start == sides.below[0]) else {
            return;
        };
        let position = before.len();
        let tokens = before.into_iter().rev().chain(after).collect::<Vec<_>>();
        let (loss, mut moves) = (Loss { fork, sentence: Sentence { entry, tokens }, position }, MAX_MOVES);
        if self.parser.confirms(&loss, &mut moves) && (self.is_wanted)(&loss.sentence) {
            self.best = Some(loss);
        } else {
            // Another text may do that ends in the same way.
            self.seen[1].clear();
            self.misses += 1;
        }
        *self.steps = self.steps.saturating_sub((MAX_MOVES - moves) / MOVES_PER_STEP);
    }
}

/// What came of giving the parser a token.
enum Fed {
    /// It was shifted, or the parser failed on it.
    Taken,
    /// A reduction reaches under the deepest revealed state.
    NeedsStack,
    NoLoss,
}
