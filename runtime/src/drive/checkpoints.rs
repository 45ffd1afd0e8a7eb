//! Finds an input's error by interpreting only its last stretch, from where the recognizer has been.

use super::recognize::{Listener, MAX_BATCH, Move, Progress};
use super::{Language, Recognition, Recognize, Spans};
use crate::error::Brackets;
use crate::tables::{GrammarTables, State};
use crate::token::{Cursor, Lexer};
use crate::{ErrorKind, ParseError};
use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::vec::Vec;

/// Copying so many states or brackets costs less than reading a token.
const COPIES_PER_TOKEN: usize = 16;

pub(crate) struct Checkpoint {
    pub stack: Vec<State>,
    pub spans: Option<Spans>,
    pub position: Cursor,
    pub brackets: Brackets,
    /// How many were taken before it.
    pub tokens: usize,
    pub work: u64,
}

impl Checkpoint {
    fn new(grammar: &'static GrammarTables) -> Self {
        let (stack, brackets) = (Vec::with_capacity(COPIES_PER_TOKEN), Brackets::new(grammar));
        Checkpoint { stack, spans: None, position: Cursor::default(), brackets, tokens: 0, work: 0 }
    }
}

pub(super) struct Checkpoints<'input> {
    language: Language<'input>,
    brackets: Brackets,
    tokens: usize,
    /// The last two. The error may be right after the later one, whose stack has had reductions made in advance.
    kept: [Option<Box<Checkpoint>>; 2],
    /// Effects cannot be undone, so a second reading stops at the checkpoint with this many tokens.
    stops_at: Option<usize>,
    verdict: Option<Result<(), ParseError>>,
}

impl Checkpoints<'_> {
    /// `None` leaves it to the interpreter, from the start.
    pub fn verdict(language: Language, recognize: &Recognize) -> Option<Result<(), ParseError>> {
        let read = |stops_at| {
            let (brackets, kept) = (Brackets::new(language.grammar), [None, None]);
            let mut checkpoints = Checkpoints { language, brackets, tokens: 0, kept, stops_at, verdict: None };
            Recognition::of(recognize, language.entry, false, &mut checkpoints);
            checkpoints
        };
        let Checkpoints { verdict, kept: [unused, _], .. } = read(None);
        verdict.or_else(|| read(Some(unused?.tokens)).verdict)
    }
}

impl Listener for Checkpoints<'_> {
    fn take(&mut self, moves: &[Move]) {
        for each in moves {
            if let Move::Shift { token, span, .. } = *each {
                self.brackets.take(token, span);
                self.tokens += 1;
            }
        }
    }

    /// The interpreter reads up to two batches, which should be a small part of any input.
    fn batch(&self) -> usize {
        (self.language.source.len() / 16).clamp(1, MAX_BATCH)
    }

    fn pass(&mut self, Progress { stack, spans, position, work }: Progress<'_>) -> Option<()> {
        let tokens_since = self.tokens - self.kept[1].as_ref().map_or(0, |last| last.tokens);
        // The tokens since the last copy pay for this one. And a token at the very end is read again, as it might be
        // cut short.
        let size = stack.len().max(self.brackets.depth());
        if tokens_since * COPIES_PER_TOKEN >= size && position.offset < self.language.source.len() {
            let grammar = self.language.grammar;
            let oldest = self.kept[0].get_or_insert_with(|| Box::new(Checkpoint::new(grammar)));
            stack.clone_into(&mut oldest.stack);
            oldest.brackets.copy(&self.brackets);
            (oldest.spans, oldest.position, oldest.tokens, oldest.work) = (spans.cloned(), position, self.tokens, work);
            if self.stops_at == Some(self.tokens) {
                return None;
            }
            self.kept.swap(0, 1);
        }
        Some(())
    }

    fn finish(&mut self, is_accepted: bool, lexer: &mut dyn Lexer) {
        let (unfinished, can_go_back) = (lexer.forget_text(), !self.language.grammar.has_effects());
        if is_accepted {
            self.verdict = Some(Ok(()));
        } else if let Some(checkpoint) = self.kept[0].take_if(|_| can_go_back || self.stops_at.is_some())
            && unfinished.is_none_or(|start| start >= checkpoint.position.offset)
        {
            let verdict = self.language.interpreter(lexer).starting_at(*checkpoint).check().map(drop);
            // The text with two readings may start before the checkpoint.
            self.verdict = Some(verdict).filter(|it| !it.as_ref().is_err_and(|it| it.kind() == ErrorKind::Ambiguous));
        }
    }
}
