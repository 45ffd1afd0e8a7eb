//! A parser that can stop where the input does, and go on when there is more. It borrows none of the input.

use super::watch::Watch;
use crate::Span;
use crate::drive::Language;
use crate::fork::{Graph, Stack};
use crate::general::Prefix;
use crate::interpret::Paused;
use crate::tables::State;
use crate::token::{Cursor, Lexeme, Lexer, Token};
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::iter::successors;

pub(super) struct Scout {
    follower: Box<dyn Follower>,
    pub position: Cursor,
    open_blocks: Vec<Span>,
}

impl Scout {
    #[inline]
    pub fn new(follower: Box<dyn Follower>) -> Self {
        Scout { follower, position: Cursor::default(), open_blocks: Vec::new() }
    }

    /// Reads from where it stopped, as far as the input is settled.
    #[inline]
    pub fn go_on(&mut self, watch: &mut Watch) {
        let position = watch.lexer.adopt(self.position, &self.open_blocks);
        self.position = self.follower.follow(position, watch);
        self.open_blocks = watch.lexer.open_blocks(self.position);
    }
}

/// The engine of a scout. Limits are left to the next fresh reading.
pub(super) trait Follower: Send {
    /// Takes tokens up to one that stalls, ends the sentence or is wrong, and gives the cursor before that.
    fn follow(&mut self, from: Cursor, lexer: &mut dyn Lexer) -> Cursor;
}

/// An interpreter, or for a machine with forks, a graph-structured stack.
#[inline]
pub(super) fn follower_of(language: Language, lexer: &mut dyn Lexer) -> Box<dyn Follower> {
    let Language { grammar, machine, entry, .. } = language;
    if !machine.has_forks() {
        return Box::new(Some(Language { grammar, machine, entry, source: &[] }.interpreter(lexer).pause()));
    }
    let mut graph = Graph::new(grammar, machine);
    graph.start(false);
    Box::new((graph, machine.start(entry)))
}

#[inline]
fn take_all(from: Cursor, take: &mut dyn FnMut(Cursor) -> Option<Cursor>) -> Cursor {
    successors(Some(from), |&position| take(position)).last().unwrap_or(from)
}

impl Follower for Option<Paused<'static>> {
    #[inline]
    fn follow(&mut self, from: Cursor, lexer: &mut dyn Lexer) -> Cursor {
        let Some(mut interpreter) = self.take().map(|paused| paused.resume(lexer)) else { return from };
        let end = take_all(from, &mut |position| {
            interpreter.position = position;
            let is_end = interpreter.read().token == Token::END;
            Some(interpreter.position).filter(|&next| !is_end && next != position)
        });
        *self = Some(interpreter.pause());
        end
    }
}

/// With its first state. The interpreter could not stop at a fork that is open.
impl Follower for (Graph, State) {
    #[inline]
    fn follow(&mut self, from: Cursor, lexer: &mut dyn Lexer) -> Cursor {
        let (graph, start) = self;
        take_all(from, &mut |position| {
            let stack = Stack { lower: &[*start], upper: &[], productions: &[] };
            let Lexeme { token, next, .. } = lexer.lex(position, &mut |token| graph.accepts(stack, token));
            (token != Token::END && graph.advance(stack, token, u64::MAX).1.is_ok()).then_some(next)
        })
    }
}

impl Follower for Prefix {
    #[inline]
    fn follow(&mut self, from: Cursor, lexer: &mut dyn Lexer) -> Cursor {
        take_all(from, &mut |position| self.take(position, lexer))
    }
}
