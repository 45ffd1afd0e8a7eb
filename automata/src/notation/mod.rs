//! A grammar as written, in whichever notation.

pub mod print;

mod repeats;
mod surface;
mod walk;
mod written;

pub use repeats::{remove_repeats, shape};
pub use surface::*;
pub use written::{Form, WrittenType};
