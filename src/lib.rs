//! Inline BNF in, conflict errors or a fast typed parser out.
//!
//! [`grammar!`] checks a grammar while your crate compiles. If it has a conflict, the compiler shows an example and a
//! fix. If not, you get a lexer and a parser in safe Rust, with no build script.
//!
//! ```
//! sentential::grammar! {
//!     mod config;
//!
//!     skip r"\s+";
//!     token NAME = r"[a-z]+";
//!     token NUM: u32 = r"[0-9]+" => |text| { text.parse()? };
//!
//!     pub Setting ::= name:NAME "=" value:Value ;
//!     #[display("a value")]
//!     Value ::= NUM | "[" Value* % "," "]" => List ;
//! }
//!
//! use config::Value::{List, Num};
//!
//! let setting = config::setting::parse("ports = [80, 443]").unwrap();
//! assert_eq!((setting.name, setting.value), ("ports", List(vec![Num(80), Num(443)])));
//!
//! let error = config::setting::parse("ports = [80, ]").unwrap_err();
//! assert_eq!(error.to_string(), "1:14: expected a value, found `]`");
//! ```
//!
//! | For | See |
//! |---|---|
//! | the notation, and the functions that it generates | [`grammar!`] |
//! | what went wrong, and where | [`ParseError`], [`ErrorKind`], [`Span`] |
//! | the lossless tree of any input, and how it was repaired | [`Tree`], [`Node`], [`Repair`] |
//! | input that comes in pieces | [`StreamBuffer`] |
//! | the recursive fields and the spans of derived types | [`Boxed`], [`Spanned`] |
//!
//! The manual is the folder `docs` of the repository; start with `docs/tutorial.md`. The crate `sentential-cli` has a
//! command that analyses, traces, converts and draws grammars.
//!
//! This crate and the generated code are `no_std`, and need `alloc`.
//!
//! | Feature | Gives |
//! |---|---|
//! | `arena` | `#[arena]`, and `Arena`, which is bumpalo's `Bump` |
//! | `serde` | `Serialize` and `Deserialize` for [`Boxed`] and [`Span`] |
//! | `proc-macro-error2` (default) | Compile errors through that crate. Without it, the errors are the same. |
#![no_std]

#[doc = include_str!("grammar.md")]
pub use sentential_macros::grammar;
#[doc(inline)]
pub use sentential_runtime::{
    Boxed, Edit, ErrorKind, Node, NodeKind, ParseError, Repair, Span, Spanned, StreamBuffer, Tree,
};

#[cfg(feature = "arena")]
#[doc(inline)]
pub use sentential_runtime::Arena;

#[doc(hidden)]
pub use sentential_runtime::__private;
