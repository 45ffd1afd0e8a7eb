//! The cold path of a grammar that has a recognizer.

use super::checkpoints::Checkpoints;
use super::language::first_error;
use super::recognize::{Listener, Move};
use super::{Language, Recognition, Recognize, Replay};
use crate::event::Goal;
use crate::tables::Rule;
use crate::token::Lexer;
use crate::tree::TreeBuilder;
use crate::{ParseError, Tree};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// A [`Language`] whose recognizer goes ahead of the interpreter. The results are the same.
pub struct HeadStart<'input, 'a>(pub Language<'input>, pub Box<Recognize<'a>>);

impl<'input: 'a, 'a> HeadStart<'input, 'a> {
    /// The events for `goal`: the recognizer's moves, and then the interpreter's.
    #[inline]
    pub fn replay(self, goal: Goal, lexer: &'a mut dyn Lexer) -> Replay<'a> {
        let HeadStart(language, recognize) = self;
        language.replay(goal, lexer).after(recognize, language.entry, goal)
    }

    /// The tree and the errors. The interpreter runs only if the recognizer does not accept.
    pub fn tree<E>(&self, lexer: &mut dyn Lexer) -> (Tree<'input>, Vec<ParseError<E>>) {
        self.tree_if_valid().map_or_else(|| self.0.tree(lexer), |tree| (tree, Vec::new()))
    }

    #[inline]
    fn tree_if_valid(&self) -> Option<Tree<'input>> {
        let Language { grammar, entry, source, .. } = self.0;
        let mut grower =
            Grower { builder: Some(TreeBuilder::new(grammar, source)), root: grammar.entry(entry), tree: None };
        Recognition::of(&self.1, entry, false, &mut grower);
        grower.tree
    }

    /// Why the hot path stopped.
    #[cold]
    pub fn explain<E>(&self, failure: Option<ParseError<E>>, lexer: &mut dyn Lexer) -> ParseError<E> {
        first_error(failure, &mut || self.check(lexer))
    }

    /// The error of `parse`, found from a checkpoint where that can be done.
    pub fn check(&self, lexer: &mut dyn Lexer) -> Result<(), ParseError> {
        Checkpoints::verdict(self.0, &self.1).unwrap_or_else(|| self.0.check(lexer).map(drop))
    }
}

struct Grower<'input> {
    builder: Option<TreeBuilder<'input>>,
    root: Rule,
    tree: Option<Tree<'input>>,
}

impl Listener for Grower<'_> {
    #[inline]
    fn take(&mut self, moves: &[Move]) {
        let Some(builder) = &mut self.builder else { return };
        for &each in moves {
            match each {
                Move::Shift { token, span, .. } => builder.token(token, span),
                Move::Reduce(production) => builder.reduce(production),
            }
        }
    }

    #[inline]
    fn before_effect(&mut self, moves: &mut Vec<Move>, lexer: &mut dyn Lexer) {
        self.take(moves);
        moves.clear();
        self.builder.iter_mut().for_each(|builder| builder.name_skips(lexer));
    }

    #[inline]
    fn finish(&mut self, is_accepted: bool, lexer: &mut dyn Lexer) {
        let builder = self.builder.take().filter(|_| is_accepted);
        self.tree = builder.map(|builder| builder.finish(self.root).with_named_skips(lexer));
    }
}
