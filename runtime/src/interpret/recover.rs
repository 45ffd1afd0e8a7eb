//! Where `recover` goes on after an error.

use super::Interpreter;
use crate::Span;
use crate::probe::Branch;
use crate::tables::{Step, Symbol};
use crate::token::{Change, Lexeme, Token};

/// How far below a point that cuts a rule short to look for one that does not.
const MAX_DETOUR: usize = 64;

pub(super) struct Resumption {
    /// `error` is acceptable on this many states of the stack.
    pub height: usize,
    pub skipped: Option<Span>,
}

impl Interpreter<'_, '_> {
    /// Moves on to a token that can follow `error`. That token will be taken, so recovery always makes progress.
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

    /// The greatest height at which `error` is acceptable. Once a symbol is discarded, finishing a rule would pass off
    /// part of it as the whole (`a = 1` of `a = 1 + ;`), so that is a last resort.
    fn recovery_point(&mut self) -> Option<usize> {
        let top = self.parser.stack().len();
        let nearest = (1..=top).rev().find(|&height| self.after_error(height).is_some())?;
        if nearest == top {
            return Some(top);
        }
        let mut heights = (1..=nearest).rev().take(MAX_DETOUR);
        let clean = heights.find(|&height| self.after_error(height).is_some() && !self.error_finishes_a_rule(height));
        Some(clean.unwrap_or(nearest))
    }

    fn after_error(&mut self, height: usize) -> Option<Branch> {
        let mut branch = Branch::of(&self.parser.stack()[..height]);
        self.parser.advance(&mut branch, Token::ERROR).then_some(branch)
    }

    /// Whether taking `error`, which is acceptable at `height`, first reduces symbols to one of the user's rules.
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
    fn is_false_start(&mut self, after_error: &Branch, lexeme: Lexeme) -> bool {
        let mut branch = after_error.clone();
        if lexeme.token == Token::END || !self.parser.advance(&mut branch, lexeme.token) {
            return false;
        }
        let next = self.peek_on(&branch, lexeme.next);
        !self.parser.accepts_on(&branch, next.token) && !self.parser.accepts_on(&branch, Token::ERROR)
    }
}
