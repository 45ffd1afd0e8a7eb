//! A parser that can stop where the input does, and go on when there is more. It borrows none of the input.

use super::watch::Watch;
use crate::Span;
use crate::fork::{Graph, Stack};
use crate::general::{Cold, Prefix};
use crate::interpret::{Interpreter, Paused};
use crate::tables::{GrammarTables, State};
use crate::token::{Cursor, Lexeme, Lexer, Token};
use alloc::vec::Vec;

pub(super) struct Scout {
    parser: Parser,
    pub position: Cursor,
    open_blocks: Vec<Span>,
}

enum Parser {
    Interpreter(Option<Paused<'static>>),
    /// With its first state. The interpreter could not stop at a fork that is open.
    Graph(Graph, State),
    Chart(Prefix),
}

impl Scout {
    pub fn new(grammar: &'static GrammarTables, cold: Cold, entry: usize, lexer: &mut dyn Lexer) -> Self {
        let parser = match cold {
            Cold::Machine(machine) if machine.has_forks() => {
                let mut graph = Graph::new(grammar, machine);
                graph.start(false);
                Parser::Graph(graph, machine.start(entry))
            }
            Cold::Machine(machine) => {
                Parser::Interpreter(Some(Interpreter::new(grammar, machine, entry, &[], lexer).pause()))
            }
            Cold::Chart { ordinary, .. } => Parser::Chart(Prefix::new(grammar, ordinary, entry)),
        };
        Scout { parser, position: Cursor::default(), open_blocks: Vec::new() }
    }

    /// Takes tokens up to one that stalls, ends the sentence or is wrong. Limits are left to the next fresh reading.
    pub fn go_on(&mut self, watch: &mut Watch) {
        let mut position = watch.lexer.adopt(self.position, &self.open_blocks);
        let mut follow = |take: &mut dyn FnMut(Cursor) -> Option<Cursor>| {
            while let Some(next) = take(position) {
                position = next;
            }
        };
        match &mut self.parser {
            Parser::Interpreter(paused) => {
                *paused = paused.take().map(|paused| {
                    let mut interpreter = paused.resume(watch);
                    follow(&mut |position| {
                        interpreter.position = position;
                        let is_end = interpreter.read().token == Token::END;
                        Some(interpreter.position).filter(|&next| !is_end && next != position)
                    });
                    interpreter.pause()
                });
            }
            Parser::Graph(graph, start) => follow(&mut |position| {
                let stack = Stack { lower: &[*start], upper: &[], productions: &[] };
                let Lexeme { token, next, .. } = watch.lex(position, &mut |token| graph.accepts(stack, token));
                (token != Token::END && graph.advance(stack, token, u64::MAX).1.is_ok()).then_some(next)
            }),
            Parser::Chart(prefix) => follow(&mut |position| prefix.take(position, watch)),
        }
        (self.position, self.open_blocks) = (position, watch.lexer.open_blocks(position));
    }
}
