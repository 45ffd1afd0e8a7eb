//! Reads, in place, the byte strings that `sentential-automata`'s `pack` module writes. That module describes their layout.

mod general;
mod grammar;
mod machine;

pub use general::{ChartTables, OperatorTables};
pub(crate) use general::{Relation, Slot};
pub use grammar::GrammarTables;
pub(crate) use grammar::Hint;
pub(crate) use machine::Frame;
pub use machine::{Fork, MachineTables, Step};

use crate::token::Token;

/// A state of the stack machine, numbered as in `sentential-automata`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub u32);

/// A nonterminal, numbered as in `sentential-automata`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rule(pub u32);

/// A production, numbered as in `sentential-automata`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Production(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(Token),
    Rule(Rule),
}

impl Symbol {
    #[inline(always)]
    fn decode(code: u32) -> Self {
        if code & 1 == 0 { Symbol::Token(Token(code >> 1)) } else { Symbol::Rule(Rule(code >> 1)) }
    }
}

type Word = [u8; 4];

#[inline(always)]
const fn word(bytes: Word) -> u32 {
    u32::from_le_bytes(bytes)
}

/// The sections that are still to be read.
struct Sections(&'static [u8]);

impl Sections {
    // Inlined twenty times into one function, these length checks keep LLVM's constraint solver busy for many minutes.
    #[inline(never)]
    const fn bytes(&mut self) -> &'static [u8] {
        let Some((length, rest)) = self.0.split_first_chunk() else { panic!("a table is cut short") };
        let (section, rest) = rest.split_at(word(*length) as usize);
        self.0 = rest;
        section
    }

    const fn words(&mut self) -> &'static [Word] {
        self.bytes().as_chunks().0
    }

    const fn records<const WORDS: usize>(&mut self) -> &'static [[Word; WORDS]] {
        self.words().as_chunks().0
    }

    const fn lists(&mut self) -> Lists {
        Lists { offsets: self.words(), bytes: self.bytes() }
    }
}

#[derive(Clone, Copy)]
struct Lists {
    offsets: &'static [Word],
    bytes: &'static [u8],
}

impl Lists {
    fn len(self) -> usize {
        self.offsets.len() - 1
    }

    fn bytes(self, index: u32) -> &'static [u8] {
        let index = index as usize;
        &self.bytes[word(self.offsets[index]) as usize..word(self.offsets[index + 1]) as usize]
    }

    fn text(self, index: u32) -> &'static str {
        str::from_utf8(self.bytes(index)).expect("names are packed from strings")
    }

    fn words(self, index: u32) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone {
        self.bytes(index).as_chunks().0.iter().map(|&bytes| word(bytes))
    }
}
