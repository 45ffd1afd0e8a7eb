//! Depth: how often a rule is open inside itself with symbols still to match.
//!
//! The open productions form a spine from the top of the stack to its bottom. After a shift only its upper
//! part is new, so it is walked down until it meets the old one.

use super::Nesting;
use crate::tables::{Frame, GrammarTables, MachineTables, Rule, State};
use alloc::vec::Vec;

/// How many frames each token pays for. Only a grammar that reads a long stack now one way, now another, runs out;
/// its depth is then measured less often, which keeps the time linear.
const FRAMES_PER_TOKEN: isize = 256;

pub(crate) struct Depth {
    grammar: &'static GrammarTables,
    machine: &'static MachineTables,
    /// Outermost first.
    spine: Vec<Link>,
    new_links: Vec<Link>,
    /// For each rule, how many of its frames wait on the spine.
    waiting: Vec<usize>,
    /// How many states are unchanged since the spine was found.
    low_water: usize,
    greatest: usize,
    credit: isize,
}

#[derive(Clone, Copy)]
struct Link {
    frame: Frame,
    /// The parent's rule, if it has more to match after this frame.
    nests_in: Option<Rule>,
}

impl Depth {
    pub fn new(grammar: &'static GrammarTables, machine: &'static MachineTables) -> Self {
        let (spine, new_links, waiting) = Default::default();
        Depth { grammar, machine, spine, new_links, waiting, low_water: 0, greatest: 0, credit: 0 }
    }

    /// The greatest depth so far, or for a shallow input a bound on it.
    pub fn greatest(&self) -> usize {
        self.greatest
    }

    /// Notes that only the first `low_water` states of the stack are unchanged.
    #[inline]
    pub fn forget_above(&mut self, low_water: usize) {
        if low_water < self.low_water {
            self.low_water = low_water;
        }
    }

    /// Whether the input has nested past `max_depth`, now that the stack is `stack`.
    #[inline]
    pub fn is_exceeded(&mut self, stack: &[State]) -> bool {
        let limit = self.grammar.max_depth();
        self.credit = self.credit.saturating_add(FRAMES_PER_TOKEN);
        // The frames of one rule begin in different states, so the height of the stack bounds the depth.
        if stack.len() <= limit.min(Nesting::SHALLOW) {
            self.greatest = self.greatest.max(stack.len());
        } else if stack.len() > self.greatest && self.credit > 0 {
            self.follow(stack);
        }
        self.greatest > limit
    }

    fn follow(&mut self, stack: &[State]) {
        self.waiting.resize(self.grammar.rule_count(), 0);
        let mut next = self.machine.innermost(stack);
        let mut kept = self.spine.len();
        loop {
            let Some(frame) = next else {
                kept = 0;
                break;
            };
            while kept > 0 && self.spine[kept - 1].frame.begin > frame.begin {
                kept -= 1;
            }
            if frame.begin < self.low_water {
                let mut begun_here = self.spine[..kept].iter().rev().take_while(|old| old.frame.begin == frame.begin);
                if let Some(above) = begun_here.position(|old| old.frame == frame) {
                    kept -= above;
                    break;
                }
            }
            let parent = self.machine.parent(stack, frame);
            let nests_in = parent.and_then(|(parent, nests)| nests.then_some(parent.rule));
            self.new_links.push(Link { frame, nests_in });
            next = parent.map(|(parent, _)| parent);
        }
        for rule in self.spine.drain(kept..).filter_map(|link| link.nests_in) {
            self.waiting[rule.0 as usize] -= 1;
        }
        self.credit -= self.new_links.len() as isize;
        while let Some(link) = self.new_links.pop() {
            if let Some(rule) = link.nests_in {
                self.waiting[rule.0 as usize] += 1;
                self.greatest = self.greatest.max(self.waiting[rule.0 as usize]);
            }
            self.spine.push(link);
        }
        self.low_water = stack.len();
    }
}
