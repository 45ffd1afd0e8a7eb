//! The input that a stream still holds, and its place in all that was pushed.

use crate::error::Location;
use crate::scan::Piece;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::mem;
use core::ops::Range;

/// Stands in text for a byte that is not UTF-8. No parser sees it.
const FLAW: char = '\x1a';
/// Memory beyond this is given back, once a long sentence has passed.
const SPARE_CAPACITY: usize = 1 << 20;

pub(super) struct Store {
    is_text: bool,
    text: String,
    /// The input under `#[bytes]`. Otherwise the start of a character, which follows `text`.
    bytes: Vec<u8>,
    /// Where `text` has a [`FLAW`], in order.
    flaws: Vec<usize>,
    dropped: usize,
    /// An offset that splits no character, up to which lines have been counted.
    located: Cell<(usize, Location)>,
}

impl Store {
    #[inline]
    pub fn new(is_text: bool) -> Self {
        let (text, bytes, flaws) = Default::default();
        Store { is_text, text, bytes, flaws, dropped: 0, located: Cell::new((0, Location::START)) }
    }

    #[inline]
    fn held(&self) -> &[u8] {
        if self.is_text { self.text.as_bytes() } else { &self.bytes }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.held().len()
    }

    /// How many bytes came before those that it holds.
    #[inline]
    pub fn dropped(&self) -> usize {
        self.dropped
    }

    #[inline]
    pub fn piece(&self, range: Range<usize>) -> Piece<'_> {
        Piece { bytes: &self.held()[range.clone()], text: if self.is_text { &self.text[range] } else { "" } }
    }

    /// The offset of the first byte from `from` on that is not UTF-8.
    #[inline]
    pub fn first_flaw(&self, from: usize) -> Option<usize> {
        self.flaws.get(self.flaws.partition_point(|&flaw| flaw < from)).copied()
    }

    /// The first offset from `offset` on that splits no character.
    #[inline]
    pub fn boundary_from(&self, offset: usize) -> usize {
        (offset..self.len()).find(|&at| !self.is_text || self.text.is_char_boundary(at)).unwrap_or(self.len())
    }

    /// The last offset up to `offset` that splits no character.
    #[inline]
    pub fn boundary_up_to(&self, offset: usize) -> usize {
        (0..=offset).rfind(|&at| !self.is_text || self.text.is_char_boundary(at)).unwrap_or(0)
    }

    /// Adds a chunk. In text, a character that is cut waits for its rest.
    #[inline]
    pub fn push(&mut self, mut chunk: &[u8]) {
        if !self.is_text {
            return self.bytes.extend_from_slice(chunk);
        }
        while !self.bytes.is_empty()
            && let Some((&byte, rest)) = chunk.split_first()
        {
            let mut character = mem::take(&mut self.bytes);
            character.push(byte);
            self.decode(&character);
            chunk = rest;
        }
        self.decode(chunk);
    }

    #[inline]
    fn decode(&mut self, mut chunk: &[u8]) {
        // Checking text that ends within a character would check all of it twice.
        let last = chunk.iter().rposition(|&byte| !is_continuation(byte)).unwrap_or(0);
        if str::from_utf8(&chunk[last..]).is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none()) {
            self.bytes.extend_from_slice(&chunk[last..]);
            chunk = &chunk[..last];
        }
        if let Ok(text) = str::from_utf8(chunk) {
            return self.text.push_str(text);
        }
        for part in chunk.utf8_chunks() {
            self.text.push_str(part.valid());
            self.add_flaws(part.invalid().len());
        }
    }

    #[inline]
    fn add_flaws(&mut self, count: usize) {
        for _ in 0..count {
            self.flaws.push(self.text.len());
            self.text.push(FLAW);
        }
    }

    /// Makes flaws of the bytes of a character that is still cut.
    #[inline]
    pub fn close(&mut self) {
        if self.is_text {
            let unfinished = mem::take(&mut self.bytes);
            self.add_flaws(unfinished.len());
        }
    }

    /// Moves `from` past the next `text`, and says whether there is one. If not, it moves up to where one could start.
    #[inline]
    pub fn skip_past(&self, from: &mut usize, text: &[u8]) -> bool {
        let (held, starts) = (self.held(), *from..(self.len() + 1).saturating_sub(text.len()).max(*from));
        let is_there = |&at: &usize| {
            held[at..].starts_with(text) && self.first_flaw(at).is_none_or(|flaw| flaw >= at + text.len())
        };
        let found = starts.clone().find(is_there);
        *from = found.map_or(starts.end, |at| self.boundary_from(at + text.len()));
        found.is_some()
    }

    /// The line and column in the whole stream. Offsets must be asked for in order.
    #[inline]
    pub fn locate(&self, offset: usize) -> Location {
        let (held, (from, location)) = (self.held(), self.located.get());
        // Columns count characters, also in bytes, where one may be cut in two.
        let starts_character = |&at: &usize| held.get(at).is_some_and(|&byte| !is_continuation(byte));
        let whole = (offset.saturating_sub(3)..=offset).rfind(starts_character).unwrap_or(offset).max(from);
        let location = location.after(&held[from..whole], self.dropped == 0 && from == 0);
        self.located.set((whole, location));
        location.after(&held[whole..offset], self.dropped == 0 && whole == 0)
    }

    /// Drops about all before `offset`, unless more would have to be moved. Returns how many bytes it dropped.
    #[inline]
    pub fn drop_before(&mut self, offset: usize) -> usize {
        if offset == 0 || offset < self.len() - offset {
            return 0;
        }
        self.locate(offset);
        let count = mem::take(&mut self.located.get_mut().0);
        let capacity = 2 * (self.len() - count) + SPARE_CAPACITY;
        if self.is_text {
            self.text.drain(..count);
            self.text.shrink_to(capacity);
        } else {
            self.bytes.drain(..count);
            self.bytes.shrink_to(capacity);
        }
        self.flaws.retain_mut(|flaw| flaw.checked_sub(count).map(|moved| *flaw = moved).is_some());
        self.dropped = self.dropped.saturating_add(count);
        count
    }
}

#[inline]
fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
