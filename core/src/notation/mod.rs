//! The readers. Each turns its notation into one [`Surface`] grammar, as written.

pub mod rust;

pub use sentential_automata::notation::*;

#[cfg(feature = "tools")]
mod text;
#[cfg(feature = "tools")]
pub use text::{MAX_TEXT_SYMBOLS, TextRead, ceil_boundary, floor_boundary, number_repeats};

#[cfg(feature = "tools")]
pub mod textbook;

#[cfg(feature = "tools")]
pub mod yacc;

#[cfg(feature = "tools")]
pub mod print;
