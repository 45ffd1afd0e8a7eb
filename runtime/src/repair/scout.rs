//! Parses ahead on branches of the stack, and counts the cost.

use crate::interpret::Interpreter;
use crate::probe::Branch;
use crate::token::{Change, Cursor, Lexeme, Token};
use alloc::vec::Vec;

/// The steps that repair may still take. A step is one token read or tried.
///
/// Only tokens that parse add to it, so the work on a whole input is linear, however many errors it has.
pub(super) struct Budget(isize);

impl Budget {
    const FULL: isize = 1_000_000;
    const PER_TOKEN: isize = 16;
    /// Kept for finding repairs, and not spent on choosing the best one.
    const RESERVE: isize = Self::FULL / 2;

    #[inline]
    pub fn new() -> Self {
        Budget(Self::FULL)
    }

    /// Adds the share of a token that has parsed.
    #[inline]
    pub fn earn(&mut self) {
        self.0 = (self.0 + Self::PER_TOKEN).min(Self::FULL);
    }

    /// How many steps remain. It may be below 0.
    #[inline]
    pub fn left(&self) -> isize {
        self.0
    }

    /// Whether there are steps to spare for comparing repairs.
    #[inline]
    pub fn is_ample(&self) -> bool {
        self.0 > Self::RESERVE
    }
}

/// Lexemes read lately that did not depend on the stack, by position. A search reads the same few again and again.
#[derive(Default)]
pub(super) struct Lexemes(Vec<Option<(Cursor, Lexeme)>>);

const LEXEME_SLOTS: usize = 1024;
const BYTES_PER_STEP: usize = 32;
const STATES_PER_STEP: usize = 64;

/// Trying a token on a branch copies the branch.
#[inline]
fn cost_of_trying(branch: &Branch) -> isize {
    branch.readings().map(|reading| 1 + reading.top.len() / STATES_PER_STEP).sum::<usize>() as isize
}

pub(super) struct Scout<'a, 'input, 'lexer> {
    pub interpreter: &'a mut Interpreter<'input, 'lexer>,
    pub budget: &'a mut Budget,
    lexemes: &'a mut Lexemes,
}

impl<'a, 'input, 'lexer> Scout<'a, 'input, 'lexer> {
    #[inline]
    pub fn new(
        interpreter: &'a mut Interpreter<'input, 'lexer>,
        budget: &'a mut Budget,
        lexemes: &'a mut Lexemes,
    ) -> Self {
        if interpreter.spans.is_some() {
            lexemes.0.clear();
        }
        lexemes.0.resize(LEXEME_SLOTS, None);
        Scout { interpreter, budget, lexemes }
    }

    /// The lexeme at `position`, as it reads on `branch`.
    #[inline]
    pub fn read(&mut self, branch: &Branch, position: Cursor) -> Lexeme {
        let slot = &mut self.lexemes.0[position.offset % LEXEME_SLOTS];
        if let Some((_, lexeme)) = slot.filter(|&(cached, _)| cached == position) {
            return lexeme;
        }
        let (Interpreter { lexer, parser, .. }, mut questions) = (&mut *self.interpreter, 0);
        let lexeme = lexer.lex(position, &mut |token| {
            questions += 1;
            parser.accepts_on(branch, token)
        });
        if questions == 0 {
            *slot = Some((position, lexeme));
        }
        let bytes = lexeme.next.offset.saturating_sub(position.offset);
        self.budget.0 -= 1 + questions * cost_of_trying(branch) + (bytes / BYTES_PER_STEP) as isize;
        lexeme
    }

    /// Where the input goes on after an edit at `position`.
    #[inline]
    pub fn after_edit(&mut self, position: Cursor, change: Change) -> Cursor {
        self.interpreter.lexer.after(position, change)
    }

    /// Takes `token` on `branch`, which is of no more use if it is refused.
    #[inline]
    pub fn advance(&mut self, branch: &mut Branch, token: Token) -> bool {
        self.budget.0 -= 1 + branch.others.len() as isize;
        self.interpreter.parser.advance(branch, token)
    }

    /// `branch` after `token`, if that is acceptable.
    #[inline]
    pub fn after(&mut self, branch: &Branch, token: Token) -> Option<Branch> {
        self.budget.0 -= cost_of_trying(branch);
        self.interpreter.parser.after(branch, token)
    }

    /// Whether the token that `branch` has just taken opens verbatim text, as a quote does. Inserting one hides any
    /// mistake after it, since nearly all input is such text.
    #[inline]
    pub fn opens_verbatim(&mut self, branch: &Branch) -> bool {
        let Interpreter { lexer, parser, .. } = &mut *self.interpreter;
        parser.machine.opens_a_production(branch.state(parser.stack()))
            && lexer.expects_verbatim(&mut |token| parser.accepts_on(branch, token))
    }

    /// The tokens that a repair can insert.
    #[inline]
    pub fn insertable(&self) -> impl Iterator<Item = Token> + use<> {
        self.interpreter.parser.grammar.tokens().filter(|&token| token != Token::END)
    }
}
