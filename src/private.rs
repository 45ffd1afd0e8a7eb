//! What generated code names. None of it is public interface: the macro's version is pinned exactly.

pub use crate::scan::*;

pub use crate::span::Span;

pub use crate::token::{Lexeme, Lexer, Token};
