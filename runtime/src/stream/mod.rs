//! Input that comes in pieces.
//!
//! A value may borrow its text, and an action cannot be undone. So a stream first finds, without running any action,
//! that a sentence is whole and that no more input could change it. Only then does it hand that sentence to the entry
//! point's own `parse` or `parse_prefix`. That takes a reading of its own, which `boundary` plans, unless one of the
//! grammar's `seams` comes after the sentence.

mod boundary;
mod entry;
mod reading;
mod scout;
mod seams;
mod store;
mod watch;

pub use entry::{HasOwnLexer, StreamEntry, to_end};
pub(crate) use reading::Answer;
pub use reading::Reading;
pub use seams::{Bytes, Seams};

use crate::drive::disagreement;
use crate::scan::{Piece, Source};
use crate::{ErrorKind, ParseError, Span};
use alloc::format;
use alloc::vec::Vec;
use boundary::{Boundary, More};
use core::cell::{Cell, RefCell};
use core::fmt;
use seams::SeamSearch;
use store::Store;

const DEFAULT_LIMIT: usize = 16 << 20;

/// The input of a stream. Each entry point's `Stream` derefs to this, and adds `next`.
///
/// Only [`push`](Self::push) moves the text, so values that borrow it may be kept until then.
pub struct StreamBuffer {
    store: Store,
    limit: usize,
    is_closed: bool,
    offset: Cell<usize>,
    progress: RefCell<Progress>,
}

#[derive(Default)]
struct Progress {
    /// In the store: where the next sentence starts, or the error, or the search for the text to skip past.
    start: usize,
    mode: Mode,
    seams: SeamSearch,
    /// The actions have run on this sentence, and only its error is still to be found.
    has_failed_at_seam: bool,
    boundary: Boundary,
}

/// What to run the actions on.
struct Found<'input> {
    piece: Piece<'input>,
    /// The length of the sentence, if it has been read and is valid. `None` before a seam.
    length: Option<usize>,
}

#[derive(Default)]
enum Mode {
    #[default]
    Reading,
    Failed,
    SkippingPast(Vec<u8>),
}

impl StreamBuffer {
    /// Adds input. It may be cut anywhere, also within a character.
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) {
        self.push_bytes(chunk.as_ref());
    }

    #[inline]
    fn push_bytes(&mut self, chunk: &[u8]) {
        let progress = self.progress.get_mut();
        progress.start -= self.store.drop_before(progress.start);
        progress.boundary.has_been_pushed = true;
        self.store.push(chunk);
        self.is_closed &= chunk.is_empty();
    }

    /// Says that the input has ended, so that `next` gives the rest. More input opens the stream again.
    #[inline]
    pub fn close(&mut self) {
        self.store.close();
        self.is_closed = true;
    }

    /// Sets how long a sentence may be, with the skipped text before it and what has to be read to find its end.
    /// A longer one is a [`TooLong`](ErrorKind::TooLong) error. The default is 16 MiB.
    #[inline]
    pub fn set_limit(&mut self, bytes: usize) {
        self.limit = bytes;
        let progress = self.progress.get_mut();
        (progress.seams, progress.boundary) = Default::default();
    }

    /// Where the input of the last result of `next` starts, in bytes from the start of the stream. The spans that
    /// actions see count from here.
    #[inline]
    pub fn offset(&self) -> usize {
        self.offset.get()
    }

    /// Goes on after an error: drops the input from the error up to and including the next `text`, even if that
    /// arrives later. Without an error, it drops from the end of the last sentence.
    pub fn skip_past(&self, text: impl AsRef<[u8]>) {
        self.progress.borrow_mut().mode = Mode::SkippingPast(text.as_ref().to_vec());
    }

    #[doc(hidden)]
    #[inline]
    pub fn __new(is_text: bool) -> Self {
        let (offset, progress) = Default::default();
        StreamBuffer { store: Store::new(is_text), limit: DEFAULT_LIMIT, is_closed: false, offset, progress }
    }

    /// `read` answers a [`Reading`] of its input. `parse` runs the actions, and gives a value with how far it has read.
    #[doc(hidden)]
    #[inline]
    pub fn __next<'input, S: Source + ?Sized + 'input, A, T, E>(
        &'input self,
        entry: &StreamEntry,
        mut arguments: A,
        read: impl Fn(&mut Reading<'_>, &'input S, Option<&mut A>),
        parse: impl FnOnce(&'input S, A) -> Result<(T, usize), Option<ParseError<E>>>,
    ) -> Option<Result<T, ParseError<E>>> {
        let found = self.find(entry, &mut |reading, piece| read(reading, S::of(piece), Some(&mut arguments)))?;
        let error = match found {
            Ok(Found { piece, length }) => match parse(S::of(piece), arguments) {
                Ok((value, end)) => {
                    self.pass(entry, length, &piece.bytes[..end]);
                    return Some(Ok(value));
                }
                Err(error) => {
                    let mut syntax_error = None;
                    if length.is_none() {
                        // A grammar with seams has no state, which alone could need the arguments.
                        self.progress.borrow_mut().has_failed_at_seam = true;
                        syntax_error = self.find(entry, &mut |reading, piece| read(reading, S::of(piece), None))?.err();
                    }
                    syntax_error.map(ParseError::from_syntax).or(error).unwrap_or_else(disagreement)
                }
            },
            Err(error) => ParseError::from_syntax(error),
        };
        Some(Err(self.fail(error)))
    }

    /// Moves past a sentence of this `length`, or else one that is `read` but for blanks.
    #[inline]
    fn pass(&self, entry: &StreamEntry, length: Option<usize>, read: &[u8]) {
        let progress = &mut *self.progress.borrow_mut();
        let length = length.or_else(|| Some(entry.seams.as_ref()?.end_of(read))).unwrap_or(read.len());
        let seams = entry.seams.as_ref().map(|seams| progress.seams.after(seams, length)).unwrap_or_default();
        self.offset.set(self.store.dropped().saturating_add(progress.start));
        *progress = Progress { start: progress.start + length, seams, ..Progress::default() };
    }

    #[cold]
    fn fail<E>(&self, mut error: ParseError<E>) -> ParseError<E> {
        let progress = &mut *self.progress.borrow_mut();
        self.offset.set(self.store.dropped().saturating_add(progress.start));
        *progress = Progress { start: progress.start + error.span().start, mode: Mode::Failed, ..Progress::default() };
        error.place_in_stream(self.offset(), self.store.locate(progress.start));
        error
    }

    #[inline]
    fn find<'input>(
        &'input self,
        entry: &StreamEntry,
        read: &mut dyn FnMut(&mut Reading<'_>, Piece<'input>),
    ) -> Option<Result<Found<'input>, ParseError>> {
        let (progress, store) = (&mut *self.progress.borrow_mut(), &self.store);
        if let Mode::SkippingPast(text) = &progress.mode {
            store.skip_past(&mut progress.start, text).then_some(())?;
            *progress = Progress { start: progress.start, ..Progress::default() };
        }
        let start = matches!(progress.mode, Mode::Reading).then_some(progress.start)?;
        // A reading sees no more than just over the limit, so that its answer does not depend on the cuts.
        let flaw = store.first_flaw(start);
        let is_over = flaw.unwrap_or(store.len()) - start > self.limit;
        let end = if is_over { store.boundary_from(start + self.limit + 1) } else { flaw.unwrap_or(store.len()) };
        let piece = store.piece(start..end);
        if let Some(seams) = entry.seams.as_ref().filter(|_| !progress.has_failed_at_seam)
            && let Some(needed) = progress.seams.find(seams, &piece.bytes[..self.limit.min(end - start)])
        {
            return Some(Ok(Found { piece: store.piece(start..store.boundary_from(start + needed)), length: None }));
        }
        let more = match (is_over || flaw.is_some(), self.is_closed) {
            (true, _) => More::Withheld,
            (false, true) => More::Never,
            (false, false) => More::Later,
        };
        if more == More::Later
            && entry.seams.as_ref().is_some_and(|seams| progress.seams.is_in_long_line(seams, piece.bytes))
        {
            return None;
        }
        Some(match progress.boundary.find(entry, piece.bytes, more, &mut |reading| read(reading, piece)) {
            Answer::Sentence(length) if length <= self.limit => {
                let piece = if entry.sees_rest { piece } else { store.piece(start..start + length) };
                Ok(Found { piece, length: Some(length) })
            }
            Answer::Error(error) => Err(error),
            _ if is_over => {
                let (at, limit) = (store.boundary_up_to(start + self.limit) - start, self.limit);
                let message = format!("this sentence is too long: the limit is {limit} bytes");
                Err(ParseError::of_stream(ErrorKind::TooLong, Span::new(at, at), message))
            }
            _ if flaw.is_some() => {
                let (at, message) = (end - start, "this byte is not valid UTF-8".into());
                Err(ParseError::of_stream(ErrorKind::InvalidToken, Span::new(at, at + 1), message))
            }
            _ => return None,
        })
    }
}

impl fmt::Debug for StreamBuffer {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StreamBuffer").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
