//! Lines and columns.

pub(super) const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub line: usize,
    pub column: usize,
}

/// Counts on from the last offset that it was asked for, so errors in input order cost one pass in all.
pub(crate) struct Locator<'input> {
    source: &'input [u8],
    offset: usize,
    location: Location,
}

impl<'input> Locator<'input> {
    pub fn new(source: &'input [u8]) -> Self {
        Locator { source, offset: 0, location: Location { line: 1, column: 1 } }
    }

    pub fn locate(&mut self, offset: usize) -> Location {
        let offset = offset.min(self.source.len());
        if offset < self.offset {
            *self = Locator::new(self.source);
        }
        let mut passed = &self.source[self.offset..offset];
        if self.offset == 0 {
            passed = passed.strip_prefix(BYTE_ORDER_MARK).unwrap_or(passed);
        }
        if let Some(last) = passed.iter().rposition(|&byte| byte == b'\n') {
            self.location = Location { line: self.location.line + newlines(passed), column: 1 };
            passed = &passed[last + 1..];
        }
        for chunk in passed.utf8_chunks() {
            self.location.column += chunk.valid().chars().count() + chunk.invalid().len();
        }
        self.offset = offset;
        self.location
    }
}

pub(super) fn newlines(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte == b'\n').count()
}
