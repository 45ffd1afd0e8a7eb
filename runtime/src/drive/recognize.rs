//! The table driver without actions, which gives the cold path a head start.
//!
//! It reads as far as the input is plainly valid, and hands out its moves in batches. For `recover` on `a; b; c?; d`,
//! the values of `a; b;` come from those moves. Only then does the interpreter start, pass over what has been done,
//! and deal with the `?`. On valid input it never starts.

use super::{Acceptable, Gotos, Shifted, Spans, Table, TableDriver};
use crate::Span;
use crate::scan::{OpenLexer, TextLexer};
use crate::tables::{Production, State};
use crate::token::{Cursor, Lexeme, Lexer, Position, Token};
use alloc::vec::Vec;
use core::cell::Cell;

pub(super) const MAX_BATCH: usize = 256;

/// Generated code that calls [`Recognizer::run`] with the grammar's table, a new lexer and a new state.
pub type Recognize<'a> = dyn Fn(&mut Recognition<'_>) + 'a;

/// What runs the table driver without actions.
pub trait Recognizer {
    /// If the grammar has effects, a second lexer with the same hooks runs them.
    fn run<'input, P: Position, X: OpenLexer<'input>>(
        &mut self,
        table: &'static Table,
        lexer: X,
        lex: impl Copy + Fn(&mut X, P, Acceptable<'_>) -> Lexeme<P>,
        effects: Option<&mut TextLexer>,
    );
}

/// Reductions of one symbol are left out where they change neither a value nor the tree.
#[derive(Clone, Copy)]
pub(crate) enum Move {
    Shift { token: Token, span: Span, position: usize },
    Reduce(Production),
}

impl Move {
    /// The span of its token, if it is a shift.
    #[inline]
    pub fn span(&self) -> Option<Span> {
        if let Move::Shift { span, .. } = *self { Some(span) } else { None }
    }
}

/// Where the recognizer is after a shift, with no fork open.
pub(crate) struct Progress<'a> {
    pub stack: &'a [State],
    /// The spans of the symbols on the stack, if the grammar has effects.
    pub spans: Option<&'a Spans>,
    pub position: Cursor,
    /// The steps that forks have taken.
    pub work: u64,
}

pub(crate) trait Listener {
    /// Moves that the interpreter makes too, whatever follows them.
    fn take(&mut self, moves: &[Move]);

    /// How many moves it wants at a time.
    fn batch(&self) -> usize {
        MAX_BATCH
    }

    /// Tells where the recognizer is, after the moves that lead there. `None` stops the recognizer.
    fn pass(&mut self, _progress: Progress<'_>) -> Option<()> {
        Some(())
    }

    /// `lexer` still has the state that `moves` were read with. They come again later, unless this removes them.
    fn before_effect(&mut self, _moves: &mut Vec<Move>, _lexer: &mut dyn Lexer) {}

    /// If the input is not accepted, it is wrong, ambiguous or deep somewhere after the last moves.
    /// `lexer` knows the cursors that were passed.
    fn finish(&mut self, _is_accepted: bool, _lexer: &mut dyn Lexer) {}
}

impl<F: FnMut(&[Move])> Listener for F {
    fn take(&mut self, moves: &[Move]) {
        self(moves);
    }
}

pub struct Recognition<'a> {
    entry: usize,
    /// Whether a token that cannot come next counts as the end of input.
    ends_early: bool,
    /// How many moves are handed out at a time.
    pub batch: usize,
    listener: &'a mut dyn Listener,
    is_accepted: bool,
}

impl<'a> Recognition<'a> {
    /// Returns whether the input was accepted.
    pub(crate) fn of(recognize: &Recognize, entry: usize, ends_early: bool, listener: &'a mut dyn Listener) -> bool {
        let mut recognition = Recognition { entry, ends_early, batch: listener.batch(), listener, is_accepted: false };
        recognize(&mut recognition);
        recognition.is_accepted
    }
}

impl Recognizer for Recognition<'_> {
    #[inline(always)]
    fn run<'input, P: Position, X: OpenLexer<'input>>(
        &mut self,
        table: &'static Table,
        mut lexer: X,
        lex: impl Copy + Fn(&mut X, P, Acceptable<'_>) -> Lexeme<P>,
        effects: Option<&mut TextLexer>,
    ) {
        // An effect may still make a token acceptable, so there the interpreter finds the end of a prefix.
        let (ends_early, batch, mut position) = (self.ends_early && !table.effects, self.batch, P::default());
        // Within brackets a prefix hardly ever ends, and if it does, the interpreter finds that out too.
        let open_brackets = &OpenBrackets::default();
        let driver = TableDriver::new(
            table,
            table.machine.start(self.entry),
            &mut position,
            &mut lexer,
            #[cfg_attr(not(debug_assertions), inline(always))]
            move |lexer: &mut X, position, mut acceptable: Acceptable<'_>| {
                let lexeme = lex(lexer, position, acceptable.narrowed(true, None));
                let is_end = ends_early && open_brackets.are_closed() && !acceptable.has(lexeme.token);
                Lexeme { token: if is_end { Token::END } else { lexeme.token }, ..lexeme }
            },
            || false,
        );
        let mut values = (Vec::with_capacity(32), effects.map(|lexer| (lexer, Spans::new(0))), &mut *self.listener);
        let accepted = driver.run(
            &[],
            &mut values,
            #[inline(always)]
            |(moves, effects, _), Shifted { token, span, position }| {
                super::push(moves, Move::Shift { token, span, position });
                if ends_early {
                    open_brackets.take(table, token);
                }
                if let Some((_, spans)) = effects {
                    spans.shift(span, true);
                }
                Some(())
            },
            #[inline(always)]
            |(moves, effects, listener), production, gotos| {
                if let Some((lexer, spans)) = effects {
                    if table.grammar.has_effect(production) && gotos.on_effect() {
                        listener.before_effect(moves, *lexer);
                        lexer.run_effect(production, spans);
                    }
                    spans.merge(table.grammar.len(production));
                }
                super::push(moves, Move::Reduce(production));
                gotos.on_rule(table.grammar.len(production), table.grammar.lhs(production));
                Some(())
            },
            #[inline(always)]
            |(moves, effects, listener), _, position, stack, work| {
                let Some(work) = work.filter(|_| moves.len() >= batch) else { return Some(()) };
                *moves = hand_out(core::mem::take(moves), *listener);
                let spans = effects.as_ref().map(|(_, spans)| spans);
                listener.pass(Progress { stack, spans, position: position.cursor(), work })
            },
        );
        let (moves, _, listener) = values;
        self.is_accepted = accepted.is_some();
        listener.take(if self.is_accepted { &moves } else { &[] });
        listener.finish(self.is_accepted, &mut lexer);
    }
}

/// A count of open brackets. Within brackets, nobody needs to ask whether a token ends the sentence.
#[derive(Clone, Default)]
pub(super) struct OpenBrackets(Cell<usize>);

impl OpenBrackets {
    #[inline(always)]
    pub fn take(&self, table: &Table, token: Token) {
        let opened = self.0.get() + usize::from(table.grammar.opens_bracket(token));
        self.0.set(opened.saturating_sub(table.grammar.closes_bracket(token).into()));
    }

    #[inline(always)]
    pub fn are_closed(&self) -> bool {
        self.0.get() == 0
    }
}

/// Returns the reductions after the last shift. They wait, since recovery may go on inside what they finish.
#[inline(never)]
fn hand_out(mut moves: Vec<Move>, listener: &mut dyn Listener) -> Vec<Move> {
    let sure = moves.iter().rposition(|each| each.span().is_some()).map_or(0, |last| last + 1);
    listener.take(&moves[..sure]);
    moves.drain(..sure);
    moves
}
