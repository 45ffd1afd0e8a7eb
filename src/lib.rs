//! Inline BNF in, conflict errors or a fast typed parser out.
#![no_std]

extern crate alloc;

mod scan;

mod span;
mod token;

pub use span::Span;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
