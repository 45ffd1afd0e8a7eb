//! Line breaks at which a sentence is sure to have ended, or to be wrong.
//!
//! Before such a seam the actions may run as the text is first read. In `{"a": 1}⏎{"a": 2}⏎{"a"`, no JSON value goes on
//! from a `}` to a `{`, so one look at the last line break covers all the records before it.

use crate::scan::{BYTE_ORDER_MARK, skip_run};

/// How many blanks beside a line break are looked through.
const MAX_GAP: usize = 64;
const SHORT_LINE: usize = 1024;

/// A set of them.
pub struct Bytes([bool; 256]);

impl Bytes {
    pub const fn of(mut members: &[u8]) -> Self {
        let mut set = [false; 256];
        while let [first, rest @ ..] = members {
            (set[*first as usize], members) = (true, rest);
        }
        Bytes(set)
    }

    #[inline]
    fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}

/// What `seams::find` in `sentential-automata` has proved of an entry point.
#[expect(clippy::large_enum_variant, reason = "each is a constant")]
pub enum Seams {
    AfterBreak,
    BeforeBreak { blanks: Bytes },
    Between { blanks: Bytes, last: Bytes, first: Bytes },
}

/// The search for seams. Its offsets count from the start of the unfinished sentence.
#[derive(Clone, Copy, Default)]
pub(super) struct SeamSearch {
    searched: usize,
    /// Under [`Seams::Between`], the last seam, or 0. Under [`Seams::BeforeBreak`], 1 once a token has started.
    found: usize,
}

impl SeamSearch {
    /// The next sentence starts after `length` bytes.
    #[inline]
    pub fn after(self, seams: &Seams, length: usize) -> Self {
        match seams {
            Seams::Between { .. } => {
                SeamSearch { searched: self.searched.saturating_sub(length), found: self.found.saturating_sub(length) }
            }
            _ => SeamSearch::default(),
        }
    }

    /// Whether no value can come before a line break does, and an error may as well wait for that.
    #[inline]
    pub fn is_in_long_line(self, seams: &Seams, input: &[u8]) -> bool {
        input.len() > SHORT_LINE && self.searched == input.len() && !matches!(seams, Seams::Between { .. })
    }

    /// How much of `input` the parser needs, if that is sure to settle the first sentence.
    #[inline]
    pub fn find(&mut self, seams: &Seams, input: &[u8]) -> Option<usize> {
        // It is skipped, but is not a blank.
        (!input.starts_with(BYTE_ORDER_MARK)).then_some(())?;
        let mut from = self.searched.min(input.len());
        let line_break = match seams {
            Seams::AfterBreak => find_either(input, from, [b'\n'; 2]),
            Seams::BeforeBreak { blanks } => {
                if self.found == 0 {
                    from += input[from..].iter().take_while(|&&byte| blanks.has(byte)).count();
                    self.found = usize::from(from < input.len());
                }
                find_either(input, from, *b"\n\r")
            }
            Seams::Between { blanks, last, first } => {
                let seam_at = |at: usize| {
                    let before = input[..at].iter().rev().take(MAX_GAP).position(|&byte| !blanks.has(byte))?;
                    let after = input[at..].iter().take(MAX_GAP).find(|&&byte| !blanks.has(byte))?;
                    (last.has(input[at - before - 1]) && first.has(*after)).then_some(at - before)
                };
                if self.found == 0 {
                    self.searched = input.len();
                    if input[from..].contains(&b'\n') {
                        let mut breaks = (from..input.len()).rev().filter(|&at| input[at] == b'\n');
                        self.found = breaks.find_map(seam_at).unwrap_or(0);
                    }
                }
                return (self.found > 0).then_some(input.len());
            }
        };
        self.searched = line_break;
        (line_break < input.len()).then_some(line_break + 1)
    }
}

impl Seams {
    /// Where the last token ends, in a sentence with the blanks after it.
    #[inline]
    pub(super) fn end_of(&self, text: &[u8]) -> usize {
        match self {
            Seams::AfterBreak => text.len(),
            Seams::BeforeBreak { blanks } | Seams::Between { blanks, .. } => {
                text.iter().rposition(|&byte| !blanks.has(byte)).map_or(0, |last| last + 1)
            }
        }
    }
}

/// The offset of the first of two bytes, or else the length of `input`.
#[inline]
fn find_either(input: &[u8], from: usize, bytes: [u8; 2]) -> usize {
    let splat = |byte| u64::from_ne_bytes([byte; 8]);
    let zeros = |word: u64| word.wrapping_sub(splat(1)) & !word & splat(0x80);
    skip_run(input, from, bytes[0], |word| zeros(word ^ splat(bytes[0])) | zeros(word ^ splat(bytes[1])))
}
