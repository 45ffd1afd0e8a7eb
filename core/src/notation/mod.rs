//! The readers. Each turns its notation into one [`Surface`] grammar, as written.

mod surface;

pub use surface::*;
