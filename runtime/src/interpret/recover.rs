//! Where `recover` goes on after an error.

use super::Interpreter;
use crate::Span;
use crate::probe::Branch;
use crate::tables::{Rule, Step, Symbol};
use crate::token::{Change, Lexeme, Token};
use alloc::vec;
use alloc::vec::Vec;

/// How far below a point that opens a finished rule again, or cuts a rule short, to look for one that does not.
pub(crate) const MAX_DETOUR: usize = 64;
/// Empty rules can give one token exponentially many readings. Past this many forks, what is left counts as open.
const MAX_FORKS: usize = 64;

pub(super) struct Resumption {
    /// `error` is acceptable on this many states of the stack.
    pub height: usize,
    pub skipped: Option<Span>,
}

impl Interpreter<'_, '_> {
    /// Moves on to a token that can follow `error`. That token will be taken, so recovery always makes progress.
    #[inline]
    pub(super) fn resume(&mut self) -> Option<Resumption> {
        let mut height = self.recovery_point()?;
        let after_error = self.after_error(height)?;
        let repeats = self.parser.accepts_on(&after_error, Token::ERROR);
        let (mut skipped, start) = (None::<Span>, self.position);
        if self.has_unclosed_bracket {
            let discarded = self.parser.symbols()[height..].iter().rev().flatten();
            for token in
                discarded.filter_map(|&symbol| if let Symbol::Token(token) = symbol { Some(token) } else { None })
            {
                self.position = self.lexer.after(self.position, Change::Discard(token));
            }
        }
        loop {
            let lexeme = self.peek_on(&after_error, self.position);
            // An effect may have changed the token that the last recovery stopped at.
            let has_failed = self.resumed_at == Some(self.position);
            if has_failed && lexeme.token == Token::END {
                return None;
            }
            if !has_failed
                && self.parser.accepts_on(&after_error, lexeme.token)
                && !(repeats && self.is_false_start(&after_error, lexeme))
            {
                break;
            }
            if lexeme.token == Token::END {
                // Within brackets no line ends. From now on, those that are given up do not count.
                if self.position.layout.is_in_brackets() && !core::mem::replace(&mut self.has_unclosed_bracket, true) {
                    self.position = start;
                    return self.resume();
                }
                height = (1..height).rev().find(|&lower| {
                    self.after_error(lower).is_some_and(|branch| self.parser.accepts_on(&branch, Token::END))
                })?;
                break;
            }
            skipped = Some(Span::new(skipped.unwrap_or(lexeme.span).start, lexeme.extent(self.source).end));
            self.position = self.lexer.after(self.position, Change::Skip(lexeme));
            if self.has_unclosed_bracket {
                self.position = self.lexer.after(self.position, Change::Discard(lexeme.token));
            }
        }
        self.resumed_at = Some(self.position).filter(|_| self.spans.is_some());
        Some(Resumption { height, skipped })
    }

    /// The greatest height at which `error` is acceptable, with two last resorts. Within a finished rule, the parser
    /// would wait for an end that it has had (the `)` of `(1) 2`). And once a symbol is discarded, finishing a rule
    /// would pass off part of it as the whole (`a = 1` of `a = 1 + ;`).
    #[inline]
    fn recovery_point(&mut self) -> Option<usize> {
        let top = self.parser.stack().len();
        let nearest = (1..=top).rev().find(|&height| self.after_error(height).is_some())?;
        if nearest == top {
            return Some(top);
        }
        let lowest = nearest.saturating_sub(MAX_DETOUR) + 1;
        let open = self.open_height(lowest);
        let mut best = None;
        for height in (lowest..=nearest).rev() {
            let Some(after_error) = self.after_error(height) else { continue };
            let reopens = height > open && !self.can_end_down_to(&after_error, open);
            let faults = (reopens, self.error_finishes_a_rule(height));
            if faults == (false, false) {
                return Some(height);
            }
            best = best.filter(|&(fewest, _)| fewest <= faults).or(Some((faults, height)));
        }
        best.map(|(_, height)| height)
    }

    /// The height above which the stack holds only finished rules: those that any next token would reduce. They are
    /// followed only up to a rule that `error` can replace as a whole.
    #[inline]
    fn open_height(&mut self, lowest: usize) -> usize {
        let (grammar, whole, mut kept) = (self.parser.grammar, Branch::of(self.parser.stack()), Vec::new());
        for token in grammar.tokens() {
            if self.parser.accepts(token) {
                kept.extend(self.heights_kept(&whole, token, lowest, &|rule| grammar.can_start_with_error(rule)));
            }
        }
        kept.into_iter().max().unwrap_or(whole.base)
    }

    /// Whether all that is above `height` can end right where `branch` is.
    #[inline]
    fn can_end_down_to(&mut self, branch: &Branch, height: usize) -> bool {
        branch.readings().any(|reading| {
            let reading = Branch { others: Vec::new(), ..reading.clone() };
            self.parser.grammar.tokens().any(|token| {
                self.parser.accepts_on(&reading, token)
                    && self.heights_kept(&reading, token, height + 1, &|_| false).iter().any(|&kept| kept <= height)
            })
        })
    }

    /// For each reading of `token`, how many states of `from` its reductions leave alone. They are followed up to a
    /// rule that `is_last`, or until they pass `lowest`.
    #[inline]
    fn heights_kept(&self, from: &Branch, token: Token, lowest: usize, is_last: &dyn Fn(Rule) -> bool) -> Vec<usize> {
        let (grammar, machine, stack) = (self.parser.grammar, self.parser.machine, self.parser.stack());
        let (mut readings, mut heights) = (vec![(from.clone(), from.base + from.top.len(), None)], Vec::new());
        let mut forks = 0;
        while let Some((mut branch, mut kept, mut choice)) = readings.pop() {
            // More states than the machine has, with no input taken, mean that it would push for ever.
            while branch.top.len() <= from.top.len() + machine.state_count() {
                let (state, mut stops) = (branch.state(stack), false);
                match choice.take().unwrap_or_else(|| machine.step(state, token)) {
                    Step::Reduce(production) => {
                        branch.reduce(machine, stack, grammar.len(production), grammar.lhs(production));
                        stops = is_last(grammar.lhs(production));
                        kept = kept.min(branch.base + branch.top.len() - 1);
                    }
                    Step::Leave(rule) => {
                        branch.reduce(machine, stack, 2, rule);
                        kept = kept.min(branch.base + branch.top.len() - 1);
                    }
                    Step::Enter(next) => branch.top.push(next),
                    Step::Fork(fork) if forks < MAX_FORKS => {
                        forks += 1;
                        let steps = machine.steps_at(fork, state, token, true);
                        readings.extend(steps.map(|step| (branch.clone(), kept, Some(step))));
                        break;
                    }
                    Step::Shift(_) | Step::Accept | Step::Fork(_) => stops = true,
                    Step::Error => break,
                }
                if stops || kept < lowest {
                    heights.push(kept);
                    break;
                }
            }
        }
        heights
    }

    #[inline]
    fn after_error(&mut self, height: usize) -> Option<Branch> {
        let mut branch = Branch::of(&self.parser.stack()[..height]);
        self.parser.advance(&mut branch, Token::ERROR).then_some(branch)
    }

    /// Whether taking `error`, which is acceptable at `height`, first reduces symbols to one of the user's rules.
    #[inline]
    fn error_finishes_a_rule(&self, height: usize) -> bool {
        let (grammar, machine, stack) = (self.parser.grammar, self.parser.machine, self.parser.stack());
        let mut branch = Branch::of(&stack[..height]);
        loop {
            match machine.step(branch.state(stack), Token::ERROR) {
                Step::Reduce(production) => {
                    let (count, rule) = (grammar.len(production), grammar.lhs(production));
                    if count > 0 && !grammar.is_helper(rule) {
                        return true;
                    }
                    branch.reduce(machine, stack, count, rule);
                }
                Step::Leave(rule) => _ = branch.reduce(machine, stack, 2, rule),
                Step::Enter(state) => branch.top.push(state),
                _ => return false,
            }
        }
    }

    /// Whether resuming at `lexeme` would fail at the very next token, and discard it again.
    /// In a list of `Item | error`, that would report one mistake at every token that can start an item.
    #[inline]
    fn is_false_start(&mut self, after_error: &Branch, lexeme: Lexeme) -> bool {
        let mut branch = after_error.clone();
        if lexeme.token == Token::END || !self.parser.advance(&mut branch, lexeme.token) {
            return false;
        }
        let next = self.peek_on(&branch, lexeme.next);
        !self.parser.accepts_on(&branch, next.token) && !self.parser.accepts_on(&branch, Token::ERROR)
    }
}
