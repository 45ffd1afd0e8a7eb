//! `tree`: parses any input to the end, by repairing its errors.
//!
//! In `f(1 2, 3)` the error is at the `2`. `search` finds the cheapest edits after which the parse goes on, such as to
//! insert a `,` or to delete the `2`, and `race` takes the one that gets furthest. If there is none, `complete` adds
//! what an input that is cut short lacks, or `panic` skips text.
//!
//! Two parsers run, as in Burke and Fisher, "A Practical Method for LR and LL Syntactic Error Diagnosis and Recovery"
//! (1987). The leading one, a branch of the stack, only finds errors. The trailing one builds the tree some tokens
//! behind it, so that a repair can still change those tokens. An effect cannot be undone, so in a grammar with effects
//! the trailing parser goes alone.

mod complete;
mod panic;
mod race;
mod scout;
mod search;
mod spine;

use crate::error::Patch;
use crate::interpret::{Interpreter, Progress};
use crate::probe::Branch;
use crate::tables::{Production, Rule};
use crate::token::{Change, Cursor, Lexeme, Token};
use crate::tree::{Tree, TreeBuilder};
use crate::{ParseError, Span};
use alloc::vec::Vec;
use scout::{Budget, Lexemes, Scout};
use spine::{Open, Spines};

/// How many tokens before an error a repair may start.
const LOOK_BACK: usize = 48;
/// The trailing parser catches up when it is this far behind.
const MAX_LAG: usize = 512;
/// A repair can choose among the readings of a fork that is at most this many tokens back.
const MAX_OPEN_FORK: usize = 4096;
/// A repair holds if this many tokens parse after it.
const CONFIRMING_SHIFTS: usize = 3;

#[derive(Clone, Copy)]
enum Move {
    Insert(Token),
    Delete(Lexeme),
    Shift(Lexeme),
}

/// A way past an error.
struct Candidate {
    /// How many of the pending tokens come before the moves.
    kept: usize,
    /// The last is an edit.
    moves: Vec<Move>,
    /// The stack after the moves, and where the input goes on.
    branch: Branch,
    position: Cursor,
}

struct Repairer<'input, 'lexer> {
    /// Its parser is the trailing one, and so is its position.
    interpreter: Interpreter<'input, 'lexer>,
    builder: TreeBuilder<'input>,
    /// The tokens that only the leading parser has taken.
    pending: Vec<Lexeme>,
    /// After this many of them, it last had only one reading.
    settled: usize,
    /// How many tokens the trailing parser has taken alone since panic mode.
    taken_alone: usize,
    errors: Vec<ParseError>,
    too_deep: Option<ParseError>,
    /// From there on, all text is left out.
    too_complex: Option<ParseError>,
    /// The error that started panic mode and the text skipped so far, until the parse is back on its feet.
    panic: Option<(ParseError, Span)>,
    budget: Budget,
    lexemes: Lexemes,
    spines: Spines,
}

impl<'input> Interpreter<'input, '_> {
    /// The tree of the whole input, and its errors in input order.
    #[inline]
    pub fn tree(mut self) -> (Tree<'input>, Vec<ParseError>) {
        self.ahead.iter_mut().for_each(|ahead| ahead.forks.limits_depth = false);
        let builder = TreeBuilder::new(self.parser.grammar, self.source);
        let (pending, settled, errors, too_deep, too_complex, panic, lexemes, spines) = Default::default();
        let budget = Budget::new();
        Repairer {
            interpreter: self,
            builder,
            pending,
            settled,
            taken_alone: 0,
            errors,
            too_deep,
            too_complex,
            panic,
            budget,
            lexemes,
            spines,
        }
        .run()
    }
}

impl<'input, 'lexer> Repairer<'input, 'lexer> {
    #[inline]
    fn run(mut self) -> (Tree<'input>, Vec<ParseError>) {
        if self.interpreter.spans.is_some() {
            while self.too_complex.is_none() && self.go_alone() {}
        } else {
            self.go_together();
        }
        self.finish()
    }

    #[inline]
    fn go_together(&mut self) {
        let mut lead = self.lead();
        while self.too_complex.is_none() {
            let lexeme = self.interpreter.peek_on(&lead, self.lead_position());
            let is_taken = self.interpreter.parser.advance(&mut lead, lexeme.token);
            if lead.is_partial {
                if !self.go_alone() {
                    break;
                }
                lead = self.lead();
            } else if !is_taken {
                if !self.repair_at(lexeme) {
                    break;
                }
                lead = self.lead();
            } else if lexeme.token == Token::END {
                self.catch_up(self.pending.len());
                self.reduce_before(lexeme);
                break;
            } else {
                self.pending.push(lexeme);
                self.budget.earn();
                if lead.others.is_empty() {
                    self.settled = self.pending.len();
                    if self.pending.len() >= MAX_LAG {
                        self.catch_up(self.pending.len() - LOOK_BACK);
                        lead = self.lead();
                    }
                }
            }
        }
    }

    #[inline]
    fn finish(mut self) -> (Tree<'input>, Vec<ParseError>) {
        self.end_panic();
        if self.too_complex.is_some() {
            self.give_up();
        }
        let entry = self.entry();
        self.errors.extend(self.interpreter.ambiguities());
        self.errors.sort_by_key(|error| error.span().start);
        for error in self.too_deep.into_iter().chain(self.too_complex) {
            error.insert_into(&mut self.errors);
        }
        (self.builder.finish(entry), self.errors)
    }

    /// The leading parser has more readings than it can keep. The trailing one, which drops none, goes on alone for as
    /// far as it reads ahead. Returns whether there is more to parse.
    #[inline]
    fn go_alone(&mut self) -> bool {
        self.catch_up(self.pending.len());
        while self.too_complex.is_none() {
            let lexeme = self.interpreter.peek();
            let Some(usable) = self.interpreter.usable(lexeme) else {
                self.too_complex = self.interpreter.limit_before(lexeme);
                return self.too_complex.is_none() && self.repair_at(lexeme);
            };
            let Some(is_taken) = self.reduce_until(usable, Interpreter::rereads_after) else { continue };
            if lexeme.token == Token::END {
                return false;
            }
            self.record(lexeme, is_taken);
            self.budget.earn();
            self.taken_alone += 1;
            if !self.interpreter.is_reading_ahead() {
                break;
            }
        }
        true
    }

    #[inline]
    fn entry(&self) -> Rule {
        self.interpreter.parser.grammar.entry(self.interpreter.entry)
    }

    #[inline]
    fn open_productions(&mut self, limit: usize) -> Vec<Open> {
        let entry = self.entry();
        self.spines.open(&self.interpreter.parser, entry, limit)
    }

    /// The stack of the leading parser.
    #[inline]
    fn lead(&mut self) -> Branch {
        let mut lead = Branch::of(self.interpreter.parser.stack());
        for lexeme in &self.pending {
            self.interpreter.parser.advance(&mut lead, lexeme.token);
        }
        lead
    }

    #[inline]
    fn lead_position(&self) -> Cursor {
        self.pending.last().map_or(self.interpreter.position, |lexeme| lexeme.next)
    }

    /// Gets past the error at `found`. Returns whether there is more to parse.
    #[inline]
    fn repair_at(&mut self, found: Lexeme) -> bool {
        // So soon after panic mode, this is still the same mistake.
        if self.panic.is_some() && self.taken_alone + self.pending.len() + 1 < CONFIRMING_SHIFTS {
            return self.panic_mode(found);
        }
        self.end_panic();
        // The repair may decide a fork that is still open.
        let (lead, pending) = (self.lead(), self.pending.len());
        let mut error = self.interpreter.unexpected(&lead, &self.pending, found);
        let open = if pending - self.settled <= MAX_OPEN_FORK { self.settled } else { pending };
        self.catch_up(pending.saturating_sub(LOOK_BACK).min(open));
        self.interpreter.forget_ahead();

        let (lead, position) = (self.lead(), self.lead_position());
        let mut scout = Scout::new(&mut self.interpreter, &mut self.budget, &mut self.lexemes);
        let cheapest = search::cheapest_repairs(&mut scout, lead, position, self.pending.len());
        let repair = match race::best_repair(&mut scout, cheapest, &self.pending, position, found) {
            Some(Candidate { kept, moves, position, .. }) => {
                self.pending.truncate(kept);
                Some((moves, position))
            }
            None if found.token == Token::END => self.completion(),
            None => None,
        };
        let Some((moves, position)) = repair else {
            self.panic = Some((error, Span::new(found.span.start, found.span.start)));
            return self.panic_mode(found);
        };
        let patches = self.apply(&moves, position);
        self.interpreter.reporter.note_patches(&mut error, &patches);
        self.errors.push(error);
        true
    }

    /// The trailing parser takes the pending tokens and makes the moves, which lead to `position`. Returns their edits.
    #[inline]
    fn apply(&mut self, moves: &[Move], position: Cursor) -> Vec<Patch> {
        let from = self.lead_position().offset;
        let inserted = |token| Lexeme { token, span: Span::new(from, from), next: position };
        if let Some(ahead) = &mut self.interpreter.ahead {
            ahead.forget();
            ahead.lexemes.extend(&self.pending);
            ahead.lexemes.extend(moves.iter().filter_map(|&step| match step {
                Move::Insert(token) => Some(inserted(token)),
                Move::Delete(_) => None,
                Move::Shift(lexeme) => Some(lexeme),
            }));
            ahead.lexemes.back_mut().into_iter().for_each(|last| last.next = position);
        }
        self.catch_up(self.pending.len());

        let (mut patches, mut open) = (Vec::new(), None);
        for &step in moves {
            let at = self.builder.end();
            let new_patch = || Patch { at, ..Patch::default() };
            match step {
                Move::Insert(token) => {
                    open.get_or_insert_with(new_patch).inserted.push(token);
                    if self.reduce_before(inserted(token)) {
                        self.builder.missing(token);
                    }
                }
                Move::Delete(lexeme) => {
                    let span = self.interpreter.lexer.place_of(lexeme);
                    let extent = Lexeme { span, ..lexeme }.extent(self.interpreter.source);
                    open.get_or_insert_with(new_patch).deleted.push((lexeme.token, extent));
                    self.leave_out(lexeme);
                }
                Move::Shift(lexeme) => {
                    patches.extend(open.take().map(|patch| Patch { before: lexeme.span, ..patch }));
                    self.shift(lexeme);
                }
            }
        }
        self.interpreter.position = position;
        if let Some(patch) = open {
            let next = self.interpreter.peek();
            patches.push(Patch { before: self.interpreter.lexer.place_of(next), ..patch });
        }
        patches
    }

    /// The trailing parser takes the first `count` pending tokens.
    #[inline]
    fn catch_up(&mut self, count: usize) {
        if let Some(ahead) = &mut self.interpreter.ahead {
            ahead.lexemes.extend(self.pending.iter().skip(ahead.lexemes.len()));
        }
        for index in 0..count {
            self.shift(self.pending[index]);
        }
        self.pending.drain(..count);
        self.settled = self.settled.saturating_sub(count).min(self.pending.len());
    }

    #[inline]
    fn shift(&mut self, lexeme: Lexeme) {
        let is_taken = self.reduce_before(lexeme);
        self.record(lexeme, is_taken);
    }

    /// Puts `lexeme` into the tree.
    #[inline]
    fn record(&mut self, lexeme: Lexeme, is_taken: bool) {
        if !is_taken {
            return self.leave_out(lexeme);
        }
        self.builder.name_skips_before(lexeme.span, self.interpreter.lexer);
        self.builder.token(lexeme.token, lexeme.span);
        self.interpreter.position = lexeme.next;
        if self.too_deep.is_none() && self.interpreter.parser.is_too_deep() {
            self.too_deep = Some(self.interpreter.reporter.too_deep(lexeme.span));
        }
    }

    #[inline]
    fn leave_out(&mut self, lexeme: Lexeme) {
        self.builder.name_skips_before(lexeme.extent(self.interpreter.source), self.interpreter.lexer);
        self.builder.leave_out(lexeme.token, lexeme.extent(self.interpreter.source));
        self.interpreter.position = self.interpreter.lexer.after(self.interpreter.position, Change::Skip(lexeme));
    }

    /// The trailing parser takes `lexeme`, and the tree gets the reductions before it. Returns `false` if the work
    /// that is allowed has run out.
    #[inline]
    fn reduce_before(&mut self, lexeme: Lexeme) -> bool {
        self.reduce_until(lexeme, |_, _| false) == Some(true)
    }

    /// The same, but `None` if it `stops` after some reduction.
    fn reduce_until(
        &mut self,
        lexeme: Lexeme,
        stops: impl Fn(&Interpreter<'input, 'lexer>, Production) -> bool,
    ) -> Option<bool> {
        loop {
            if self.interpreter.ahead.is_some() {
                self.too_complex = self.too_complex.take().or_else(|| self.interpreter.limit_before(lexeme));
                if self.too_complex.is_some() {
                    return Some(false);
                }
            }
            match self.interpreter.step(lexeme) {
                Progress::Reduced(production) => {
                    self.builder.reduce(production);
                    if stops(&self.interpreter, production) {
                        return None;
                    }
                }
                Progress::Forked => {}
                Progress::Shifted | Progress::Accepted => return Some(true),
            }
        }
    }
}
