//! `tree`: parses any input to the end, by repairing its errors.
//!
//! Two parsers run, as in Burke and Fisher, "A Practical Method for LR and LL Syntactic Error Diagnosis and Recovery"
//! (1987). The leading one, a branch of the stack, only finds errors. The trailing one builds the tree some tokens
//! behind it, so that a repair can still change those tokens.

mod complete;
mod panic;
mod race;
mod scout;
mod search;
mod spine;

use crate::error::Patch;
use crate::interpret::{Interpreter, Progress};
use crate::probe::Branch;
use crate::tables::Rule;
use crate::token::{Lexeme, Token};
use crate::tree::{Tree, TreeBuilder};
use crate::{ParseError, Span};
use alloc::vec::Vec;
use scout::{Budget, Lexemes, Scout};
use spine::{Open, Spines};

/// How many tokens before an error a repair may start.
const LOOK_BACK: usize = 48;
/// The trailing parser catches up when it is this far behind.
const MAX_LAG: usize = 512;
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
    position: usize,
}

struct Mender<'input, 'lexer> {
    /// Its parser is the trailing one, and so is its position.
    interpreter: Interpreter<'input, 'lexer>,
    builder: TreeBuilder<'input>,
    /// The tokens that only the leading parser has taken.
    pending: Vec<Lexeme>,
    errors: Vec<ParseError>,
    too_deep: Option<ParseError>,
    /// The error that started panic mode and the text skipped so far, until the parse is back on its feet.
    panic: Option<(ParseError, Span)>,
    budget: Budget,
    lexemes: Lexemes,
    spines: Spines,
}

impl<'input> Interpreter<'input, '_> {
    /// The tree of the whole input, and its errors in input order.
    pub fn tree(self) -> (Tree<'input>, Vec<ParseError>) {
        let builder = TreeBuilder::new(self.parser.grammar, self.source);
        let (pending, errors, too_deep, panic, lexemes, spines) = Default::default();
        let budget = Budget::new();
        Mender { interpreter: self, builder, pending, errors, too_deep, panic, budget, lexemes, spines }.run()
    }
}

impl<'input> Mender<'input, '_> {
    fn run(mut self) -> (Tree<'input>, Vec<ParseError>) {
        let mut lead = self.lead();
        loop {
            let lexeme = self.interpreter.peek_on(&lead, self.lead_position());
            if !self.interpreter.parser.advance(&mut lead, lexeme.token) {
                if !self.mend(lexeme) {
                    break;
                }
                lead = self.lead();
            } else if lexeme.token == Token::END {
                self.catch_up(self.pending.len());
                self.reduce_before(Token::END);
                break;
            } else {
                self.pending.push(lexeme);
                self.budget.earn();
                if self.pending.len() == MAX_LAG {
                    self.catch_up(MAX_LAG - LOOK_BACK);
                    lead = self.lead();
                }
            }
        }
        self.end_panic();
        let entry = self.entry();
        if let Some(error) = self.too_deep {
            error.insert_into(&mut self.errors);
        }
        (self.builder.finish(entry), self.errors)
    }

    fn entry(&self) -> Rule {
        self.interpreter.parser.grammar.entry(self.interpreter.entry)
    }

    fn open_productions(&mut self, limit: usize) -> Vec<Open> {
        let entry = self.entry();
        self.spines.open(&self.interpreter.parser, entry, limit)
    }

    /// The stack of the leading parser.
    fn lead(&mut self) -> Branch {
        let mut lead = Branch::of(self.interpreter.parser.stack());
        for lexeme in &self.pending {
            self.interpreter.parser.advance(&mut lead, lexeme.token);
        }
        lead
    }

    fn lead_position(&self) -> usize {
        self.pending.last().map_or(self.interpreter.position, |lexeme| lexeme.next)
    }

    /// Gets past the error at `found`. Returns whether there is more to parse.
    fn mend(&mut self, found: Lexeme) -> bool {
        // So soon after panic mode, this is still the same mistake.
        if self.panic.is_some() && self.pending.len() + 1 < CONFIRMING_SHIFTS {
            return self.panic_mode(found);
        }
        self.end_panic();
        self.catch_up(self.pending.len().saturating_sub(LOOK_BACK));
        let lead = self.lead();
        let expected = self.interpreter.parser.expected(&lead);
        let mut error = self.interpreter.reporter.unexpected(found, &expected);

        let position = self.lead_position();
        let mut scout = Scout::new(&mut self.interpreter, &mut self.budget, &mut self.lexemes);
        let cheapest = search::cheapest_repairs(&mut scout, lead, position, self.pending.len());
        let moves = match race::best_repair(&mut scout, cheapest, &self.pending, position, found) {
            Some(candidate) => {
                self.pending.truncate(candidate.kept);
                self.catch_up(candidate.kept);
                Some(candidate.moves)
            }
            None if found.token == Token::END => self.completion(),
            None => None,
        };
        let Some(moves) = moves else {
            self.panic = Some((error, Span::new(found.span.start, found.span.start)));
            return self.panic_mode(found);
        };
        let patches = self.apply(moves);
        self.interpreter.reporter.note_patches(&mut error, &patches);
        self.errors.push(error);
        true
    }

    /// Makes the moves in the trailing parser, and returns their edits.
    fn apply(&mut self, moves: Vec<Move>) -> Vec<Patch> {
        let (mut patches, mut open) = (Vec::new(), None);
        for step in moves {
            let at = self.builder.end();
            let new_patch = || Patch { at, ..Patch::default() };
            match step {
                Move::Insert(token) => {
                    open.get_or_insert_with(new_patch).inserted.push(token);
                    self.reduce_before(token);
                    self.builder.missing(token);
                }
                Move::Delete(lexeme) => {
                    open.get_or_insert_with(new_patch).deleted.push(lexeme.extent(self.interpreter.source));
                    self.leave_out(lexeme);
                }
                Move::Shift(lexeme) => {
                    patches.extend(open.take().map(|patch| Patch { before: lexeme.span, ..patch }));
                    self.shift(lexeme);
                }
            }
        }
        patches.extend(open.map(|patch| Patch { before: self.interpreter.peek().span, ..patch }));
        patches
    }

    /// The trailing parser takes the first `count` pending tokens.
    fn catch_up(&mut self, count: usize) {
        for index in 0..count {
            self.shift(self.pending[index]);
        }
        self.pending.drain(..count);
    }

    fn shift(&mut self, lexeme: Lexeme) {
        self.reduce_before(lexeme.token);
        self.builder.token(lexeme.token, lexeme.span);
        self.interpreter.position = lexeme.next;
        if self.too_deep.is_none() && self.interpreter.parser.is_too_deep() {
            self.too_deep = Some(self.interpreter.reporter.too_deep(lexeme.span));
        }
    }

    fn leave_out(&mut self, lexeme: Lexeme) {
        self.builder.leave_out(lexeme.token, lexeme.extent(self.interpreter.source));
        self.interpreter.position = lexeme.next;
    }

    /// The trailing parser takes `token`, and the tree gets the reductions before it.
    fn reduce_before(&mut self, token: Token) {
        while let Progress::Reduced(production) = self.interpreter.parser.step(token) {
            self.builder.reduce(production);
        }
    }
}
