//! What the parsers of `sentential::grammar!` run on. Use it through the `sentential` crate, or with what
//! `sentential expand` writes.
#![no_std]

extern crate alloc;

#[cfg(feature = "arena")]
mod arena;
mod boxed;
mod drive;
mod effects;
mod error;
mod event;
mod fork;
mod general;
mod interpret;
mod probe;
mod repair;
mod scan;
mod span;
mod stream;
mod tables;
mod token;
mod tree;
mod version;

#[cfg(feature = "arena")]
pub use arena::Arena;
pub use boxed::Boxed;
pub use error::{Edit, ErrorKind, ParseError, Repair};
pub use span::{Span, Spanned};
pub use stream::StreamBuffer;
pub use tree::{Node, NodeKind, Tree};

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
