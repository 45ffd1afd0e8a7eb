//! Finds the texts that the parser really turns into a symbol of its stack.
//!
//! A symbol's shortest text may not do: a settled cell on the way can send the parser elsewhere. So this runs the
//! parser backwards. It undoes a reduction or a shift at a time, and so always knows the token that came next.

use super::lengths::Lengths;
use super::{MAX_TOKENS, SettledParser};
use crate::grammar::Symbol;
use crate::ids::{StateId, TokenId};
use crate::lr::{Action, Automaton};
use crate::set::TokenSet;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};
use std::rc::Rc;

/// The steps of the search for the texts of one symbol.
const MAX_STEPS: usize = 200;

/// The next token, if it is one that some settled cell is for. All others are alike to what comes before them.
pub(super) type Next = Option<TokenId>;

pub(super) struct Text {
    /// Last first.
    pub reversed: Vec<TokenId>,
    /// What comes next for the symbol before.
    pub next: Next,
}

pub(super) struct Prefixes {
    settled: TokenSet,
    known: HashMap<(StateId, StateId, Next), Rc<[Text]>>,
}

impl Prefixes {
    pub fn new(automaton: &Automaton) -> Self {
        Prefixes { settled: automaton.resolved.iter().map(|cell| cell.token).collect(), known: HashMap::new() }
    }

    /// `token`, if some settled cell is for it.
    pub fn next(&self, token: TokenId) -> Next {
        self.settled.contains(token).then_some(token)
    }

    /// The shortest text that leads from one state to its successor, and longer ones that start differently.
    pub fn texts(
        &mut self,
        parser: &SettledParser,
        lengths: &Lengths,
        [from, to]: [StateId; 2],
        next: Next,
        steps: &mut usize,
    ) -> Rc<[Text]> {
        if let Some(known) = self.known.get(&(from, to, next)) {
            return Rc::clone(known);
        }
        let texts: Rc<[Text]> = self.search(parser, lengths, [from, to], next, steps).into();
        self.known.insert((from, to, next), Rc::clone(&texts));
        texts
    }

    fn search(
        &self,
        parser: &SettledParser,
        lengths: &Lengths,
        ends: [StateId; 2],
        next: Next,
        steps: &mut usize,
    ) -> Vec<Text> {
        let (grammar, automaton) = (&*parser.grammar, &*parser.automaton);
        let takes = |state, next: Next, action| {
            next.is_none_or(|token| {
                !automaton.is_resolved(state, token) || automaton.cell(state, token).contains(&action)
            })
        };
        // Only a reduction looks at the token after it.
        let first_matters = matches!(automaton.symbol_before(ends[0]), Some(Symbol::Rule(_)));
        let least = lengths.of(automaton.symbol_before(ends[1]).as_slice());
        let mut runs = vec![(ends.to_vec(), Text { reversed: Vec::new(), next })];
        // Among equal lengths the latest goes first, so that one text is finished before others are begun.
        let mut queue = BinaryHeap::from([(Reverse(least), 0)]);
        let (mut seen, mut texts) = (HashSet::new(), Vec::new());
        while let Some((Reverse(length @ ..=MAX_TOKENS), index)) = queue.pop().filter(|_| seen.len() < MAX_STEPS) {
            let (stack, text) = &mut runs[index];
            let (mut stack, mut reversed, mut next) =
                (std::mem::take(stack), std::mem::take(&mut text.reversed), text.next);
            let mut is_possible = true;
            while let [.., below, top] = stack[..]
                && let Some(Symbol::Token(token)) = automaton.symbol_before(top)
            {
                next = self.next(token);
                is_possible &= takes(below, next, Action::Shift(top));
                reversed.push(token);
                stack.pop();
            }
            if !is_possible || !seen.insert((stack.clone(), next)) {
                continue;
            }
            let Some(Symbol::Rule(rule)) = stack[1..].last().and_then(|&top| automaton.symbol_before(top)) else {
                let next = next.filter(|_| first_matters);
                texts.push(Text { reversed, next });
                if next.is_none() {
                    break;
                }
                continue;
            };
            stack.pop();
            let plain = lengths.text(grammar, &[Symbol::Rule(rule)]);
            // No settled cell can be in the way of this text, and none is shorter.
            if next.is_none() && plain.iter().all(|&token| !self.settled.contains(token)) {
                reversed.extend(plain.into_iter().rev());
                queue.push((Reverse(length), runs.len()));
                runs.push((stack, Text { reversed, next }));
                continue;
            }
            for &id in lengths.choices[rule].iter().rev() {
                let (rhs, mut longer) = (&grammar.productions[id].rhs, stack.clone());
                for &symbol in rhs {
                    longer.extend(automaton.states[longer[longer.len() - 1]].successor(symbol));
                }
                if takes(longer[longer.len() - 1], next, Action::Reduce(id)) {
                    let length = length + lengths.of(rhs) - lengths.of(&[Symbol::Rule(rule)]);
                    queue.push((Reverse(length), runs.len()));
                    runs.push((longer, Text { reversed: reversed.clone(), next }));
                }
            }
        }
        *steps = steps.saturating_sub(runs.len() / 2);
        texts
    }
}
