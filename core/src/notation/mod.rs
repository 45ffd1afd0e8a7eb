//! The readers. Each turns its notation into one [`Surface`] grammar, as written.

pub mod rust;

mod surface;

pub use surface::*;
