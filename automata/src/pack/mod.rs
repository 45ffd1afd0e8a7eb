//! Grammars and machines as the byte strings that the runtime reads. Its `tables` module is the other half.
//!
//! A byte string is a series of sections, each after its length. A word is a little-endian `u32`.
//! A list of lists takes two sections: the offset of each list and of the end, then all their bytes.

mod chains;
mod dead_ends;
mod dense;
mod displace;
mod general;
mod grammar;
mod machine;
mod messages;

pub use dead_ends::{has_dead_end_before_error, split_contexts};
pub use dense::{Dense, admits_recognizer, dense};
pub use general::{chart, operators};
pub use grammar::grammar;
pub use machine::machine;

#[derive(Default)]
struct Writer {
    bytes: Vec<u8>,
}

impl Writer {
    fn section(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(&(bytes.len() as u32).to_le_bytes());
        self.bytes.extend_from_slice(bytes);
    }

    fn words(&mut self, items: impl IntoIterator<Item = u32>) {
        self.section(&words(items));
    }

    fn lists(&mut self, lists: impl IntoIterator<Item = Vec<u8>>) {
        let (mut offsets, mut bytes) = (vec![0], Vec::new());
        for list in lists {
            bytes.extend_from_slice(&list);
            offsets.push(bytes.len() as u32);
        }
        self.words(offsets);
        self.section(&bytes);
    }
}

fn words(items: impl IntoIterator<Item = u32>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for item in items {
        bytes.extend_from_slice(&item.to_le_bytes());
    }
    bytes
}
