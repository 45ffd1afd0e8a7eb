//! Inline BNF in, conflict errors or a fast typed parser out.
#![no_std]

extern crate alloc;

mod boxed;
mod drive;

mod general;
mod scan;

mod error;
mod event;
mod interpret;
mod probe;
mod repair;

mod span;
mod tables;
mod token;
mod tree;

pub use boxed::Boxed;
pub use error::{Edit, ErrorKind, ParseError, Repair};
pub use sentential_macros::grammar;
pub use span::Span;
pub use tree::{Node, NodeKind, Tree};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
