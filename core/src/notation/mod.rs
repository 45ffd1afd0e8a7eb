//! The readers. Each turns its notation into one [`Surface`] grammar, as written.

pub mod rust;

mod repeats;
mod surface;
mod written;

pub(crate) use repeats::{remove_repeats, shape};
pub use surface::*;
pub use written::{Form, WrittenType};

#[cfg(feature = "tools")]
mod text;
#[cfg(feature = "tools")]
pub use text::{MAX_TEXT_SYMBOLS, TextRead, ceil_boundary, floor_boundary};

#[cfg(feature = "tools")]
pub mod textbook;

#[cfg(feature = "tools")]
pub mod yacc;

pub mod print;

mod walk;
