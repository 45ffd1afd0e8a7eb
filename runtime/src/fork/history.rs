//! What is kept of the best derivation of a symbol: not its tree, but the choices that lead a parser through it.

use crate::tables::{Production, Rule, Step};
use alloc::vec;
use alloc::vec::Vec;

/// A sequence that is shared by all that it is joined into: one more than an index into [`Ropes`], or 0 if it is empty.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Rope(u32);

impl Rope {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }
}

#[derive(Clone, Copy)]
enum Piece<T> {
    One(T),
    Both(Rope, Rope),
}

pub(super) struct Ropes<T>(Vec<Piece<T>>);

impl<T> Default for Ropes<T> {
    #[inline]
    fn default() -> Self {
        Ropes(Vec::new())
    }
}

impl<T: Copy> Ropes<T> {
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// How many pieces all ropes have together.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// A rope of just this item.
    #[inline]
    pub fn one(&mut self, item: T) -> Rope {
        self.add(Piece::One(item))
    }

    /// The items of `first` and then of `second`, in constant time.
    #[inline]
    pub fn join(&mut self, first: Rope, second: Rope) -> Rope {
        match (first, second) {
            (Rope(0), only) | (only, Rope(0)) => only,
            _ => self.add(Piece::Both(first, second)),
        }
    }

    #[inline]
    fn add(&mut self, piece: Piece<T>) -> Rope {
        self.0.push(piece);
        Rope(self.0.len() as u32)
    }

    /// Visits the items in order. With `once`, a piece that was joined in several times comes only the first time.
    pub fn for_each(&mut self, rope: Rope, once: bool, mut visit: impl FnMut(T)) {
        let mut pending = vec![rope];
        while let Some(Rope(number)) = pending.pop() {
            let Some(piece) = number.checked_sub(1).map(|index| &mut self.0[index as usize]) else { continue };
            match *piece {
                Piece::One(item) => visit(item),
                Piece::Both(first, second) => pending.extend([second, first]),
            }
            if once {
                *piece = Piece::Both(Rope(0), Rope(0));
            }
        }
    }
}

/// A place in the input. From 0 up, the start of the token with that number; below, that of a symbol on the stack,
/// with -1 for its last.
pub(crate) type Offset = isize;

/// Text that `rule` derives in two equally good ways.
#[derive(Clone, Copy)]
pub(crate) struct Tie {
    pub rule: Rule,
    pub start: Offset,
    /// The number of the token after it.
    pub end: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct History {
    pub weight: i64,
    pub choices: Rope,
    /// The innermost ones.
    pub ties: Rope,
    /// What the symbol was reduced by.
    pub production: Option<Production>,
}

#[derive(Default)]
pub(super) struct Histories {
    pub choices: Ropes<Step>,
    pub ties: Ropes<Tie>,
}
