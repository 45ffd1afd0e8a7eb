//! Lines and columns.

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub line: usize,
    pub column: usize,
}

impl Location {
    pub const START: Location = Location { line: 1, column: 1 };

    /// `is_start` says that `passed` starts the input.
    pub fn after(mut self, mut passed: &[u8], is_start: bool) -> Location {
        if is_start {
            passed = passed.strip_prefix(BYTE_ORDER_MARK).unwrap_or(passed);
        }
        let lines = newlines(passed);
        if lines > 0 {
            self = Location { line: self.line.saturating_add(lines), column: 1 };
            passed = passed.rsplit(|&byte| byte == b'\n').next().unwrap_or(passed);
        }
        // This is several times faster than going by chunks.
        if let Ok(text) = str::from_utf8(passed) {
            return Location { column: self.column.saturating_add(text.chars().count()), ..self };
        }
        for chunk in passed.utf8_chunks() {
            self.column = self.column.saturating_add(chunk.valid().chars().count() + chunk.invalid().len());
        }
        self
    }
}

/// Counts on from the last offset that it was asked for, so errors in input order cost one pass in all.
pub(crate) struct Locator<'input> {
    source: &'input [u8],
    offset: usize,
    location: Location,
}

impl<'input> Locator<'input> {
    pub fn new(source: &'input [u8]) -> Self {
        Locator { source, offset: 0, location: Location::START }
    }

    /// The line and column of `offset`, or of the end if it is beyond that.
    pub fn locate(&mut self, offset: usize) -> Location {
        let offset = offset.min(self.source.len());
        if offset < self.offset {
            *self = Locator::new(self.source);
        }
        self.location = self.location.after(&self.source[self.offset..offset], self.offset == 0);
        self.offset = offset;
        self.location
    }
}

pub(super) fn newlines(bytes: &[u8]) -> usize {
    // Counts that fit in a byte are added many at a time.
    let count = |block: &[u8]| block.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>();
    bytes.chunks(128).map(|block| usize::from(count(block))).sum()
}
