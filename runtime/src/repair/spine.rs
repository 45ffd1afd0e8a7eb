//! All the productions that are open on the stack, read in the way that is shortest to finish.
//!
//! The machine knows only those that have matched something. Between two of them lie others, of which the inner one
//! is the first symbol: a name is the start of an assignment, which is the start of a list of statements.

use crate::interpret::StackMachine;
use crate::tables::{Frame, GrammarTables, Production, Rule, Symbol};
use crate::token::Token;
use alloc::boxed::Box;
use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

#[derive(Clone, Copy)]
pub(super) struct Open {
    pub frame: Frame,
    /// The production, and how many of its symbols are matched or open. `None` if only `error` can finish the frame.
    pub item: Option<(Production, usize)>,
}

/// For each rule that can start with a given one: how many tokens it needs after that, and the production to use.
type Ascents = [Option<(u64, Option<Production>)>];

/// What has been worked out from the grammar so far.
#[derive(Default)]
pub(super) struct Spines {
    /// For each rule, the productions that start with it.
    starting_with: Vec<Vec<Production>>,
    /// For each rule, once it has been asked for.
    ascents: Vec<Option<Box<Ascents>>>,
}

impl Spines {
    /// The open productions, innermost first. It stops at `limit` or soon after.
    #[inline]
    pub fn open(&mut self, parser: &StackMachine, entry: Rule, limit: usize) -> Vec<Open> {
        let (grammar, stack) = (parser.grammar, parser.stack());
        let (mut spine, mut matched) = (Vec::<Open>::new(), Vec::new());
        for frame in parser.machine.open_frames(stack) {
            if spine.len() >= limit {
                return spine;
            }
            let child = spine.last().map(|open| open.frame);
            let top = child.map_or(stack.len() - 1, |child| child.begin);
            matched.clear();
            matched.extend(parser.symbols()[frame.begin + 1..=top].iter().flatten().copied());
            let fits =
                |&production: &Production| grammar.rhs(production).take(matched.len()).eq(matched.iter().copied());
            let (productions, dot) = (grammar.productions_of(frame.rule).filter(fits), matched.len());
            let item = match child {
                None => {
                    let lengths = productions.filter_map(|each| Some((rest_length(grammar, each, dot)?, each)));
                    lengths.min().map(|(_, production)| (production, dot))
                }
                Some(child) => {
                    let ascents = self.ascents(grammar, child.rule);
                    let lengths = productions.filter_map(|each| {
                        let next = rule_at(grammar, each, dot)?;
                        Some((ascents[next.0 as usize]?.0 + rest_length(grammar, each, dot + 1)?, each, next))
                    });
                    lengths.min().map(|(_, production, next)| {
                        ascend(grammar, ascents, next, child.begin, &mut spine);
                        (production, dot + 1)
                    })
                }
            };
            spine.push(Open { frame, item });
        }
        if let Some(&Open { frame, .. }) = spine.last() {
            ascend(grammar, self.ascents(grammar, frame.rule), entry, frame.begin, &mut spine);
        }
        spine
    }

    /// Dijkstra's algorithm, from `start` to the rules that can start with it.
    #[inline]
    fn ascents(&mut self, grammar: &GrammarTables, start: Rule) -> &Ascents {
        if self.starting_with.is_empty() {
            self.ascents.resize_with(grammar.rule_count(), || None);
            self.starting_with = vec![Vec::new(); grammar.rule_count()];
            for production in (0..grammar.production_count() as u32).map(Production) {
                if let Some(first) = rule_at(grammar, production, 0) {
                    self.starting_with[first.0 as usize].push(production);
                }
            }
        }
        self.ascents[start.0 as usize].get_or_insert_with(|| {
            let (mut ascents, mut queue) = (vec![None; grammar.rule_count()], BinaryHeap::new());
            queue.push(Reverse((0, start, None)));
            while let Some(Reverse((length, rule, production))) = queue.pop() {
                if ascents[rule.0 as usize].is_some() {
                    continue;
                }
                ascents[rule.0 as usize] = Some((length, production));
                for &user in &self.starting_with[rule.0 as usize] {
                    if let Some(rest) = rest_length(grammar, user, 1) {
                        queue.push(Reverse((length + rest, grammar.lhs(user), Some(user))));
                    }
                }
            }
            ascents.into_boxed_slice()
        })
    }
}

/// Pushes the productions from the start of `ascents` up to `rule`.
#[inline]
fn ascend(grammar: &GrammarTables, ascents: &Ascents, rule: Rule, begin: usize, spine: &mut Vec<Open>) {
    let (first, mut next) = (spine.len(), Some(rule));
    while let Some(rule) = next
        && let Some((_, Some(production))) = ascents[rule.0 as usize]
    {
        spine.push(Open { frame: Frame { rule, begin }, item: Some((production, 1)) });
        next = rule_at(grammar, production, 0);
    }
    spine[first..].reverse();
}

#[inline]
fn rule_at(grammar: &GrammarTables, production: Production, index: usize) -> Option<Rule> {
    match grammar.rhs(production).nth(index)? {
        Symbol::Rule(rule) => Some(rule),
        Symbol::Token(_) => None,
    }
}

/// The fewest tokens that match the production from `dot` on, without `error`.
#[inline]
fn rest_length(grammar: &GrammarTables, production: Production, dot: usize) -> Option<u64> {
    let length = |symbol| match symbol {
        Symbol::Token(token) => (token != Token::ERROR).then_some(1),
        Symbol::Rule(rule) => grammar.shortest(rule).map(|(length, _)| u64::from(length)),
    };
    grammar.rhs(production).skip(dot).map(length).sum()
}
