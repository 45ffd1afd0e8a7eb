//! The Lua and Python examples with `#[arena]`, as `build.rs` writes them, and their values that need no dropping.

use sentential::Arena;
use std::borrow::Cow;

fn kept<'a>(bytes: Cow<'a, [u8]>, arena: &'a Arena) -> &'a [u8] {
    match bytes {
        Cow::Borrowed(bytes) => bytes,
        Cow::Owned(bytes) => arena.alloc_slice_copy(&bytes),
    }
}

pub mod lua {
    use super::kept;
    use crate::lua::grammar::{Number, literals};

    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

pub mod python {
    use super::{Arena, Cow, kept};
    use crate::python::grammar::literals;

    #[derive(Debug, Clone, PartialEq)]
    pub enum Number<'a> {
        Int(u64),
        BigInt(&'a [u64]),
        Float(f64),
        Imaginary(f64),
    }

    #[derive(Debug, Clone, PartialEq)]
    pub enum Str<'a> {
        Text(&'a str),
        Pieces(&'a [Piece<'a>]),
    }

    #[derive(Debug, Clone, PartialEq)]
    pub enum Piece<'a> {
        Text(&'a str),
        Surrogate(u16),
        Named(&'a str),
    }

    fn number(number: literals::Number, arena: &Arena) -> Number<'_> {
        match number {
            literals::Number::Int(value) => Number::Int(value),
            literals::Number::BigInt(words) => Number::BigInt(arena.alloc_slice_copy(&words)),
            literals::Number::Float(value) => Number::Float(value),
            literals::Number::Imaginary(value) => Number::Imaginary(value),
        }
    }

    fn string<'a>(string: literals::Str<'a>, arena: &'a Arena) -> Str<'a> {
        let piece = |piece| match piece {
            literals::Piece::Text(text) => Piece::Text(arena.alloc_str(&text)),
            literals::Piece::Surrogate(code) => Piece::Surrogate(code),
            literals::Piece::Named(name) => Piece::Named(name),
        };
        match string {
            literals::Str::Text(Cow::Borrowed(text)) => Str::Text(text),
            literals::Str::Text(Cow::Owned(text)) => Str::Text(arena.alloc_str(&text)),
            literals::Str::Pieces(pieces) => Str::Pieces(arena.alloc_slice_fill_iter(pieces.into_iter().map(piece))),
        }
    }

    fn joined<'a, T: Clone>(first: &[T], second: &[T], arena: &'a Arena) -> &'a [T] {
        let item = |index: usize| first.get(index).unwrap_or_else(|| &second[index - first.len()]).clone();
        arena.alloc_slice_fill_with(first.len() + second.len(), item)
    }

    include!(concat!(env!("OUT_DIR"), "/python.rs"));
}
