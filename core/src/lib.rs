//! Everything in Sentential that knows about grammars.
//!
#![cfg_attr(feature = "tools", doc = include_str!("../README.md"))]
#![warn(missing_docs)]

#[cfg(feature = "tools")]
mod api;
mod graph;

#[doc(inline)]
pub use algorithm::Algorithm;
#[cfg(feature = "tools")]
pub use api::{Action, Bnf, Error, Grammar, LlTable, LrTable, Message, Notation, Production, Rule, State, Symbol};

// The stages are public for the macro and the command line, which pin this crate's exact version.
#[doc(hidden)]
pub mod algorithm;
#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod compile;
#[doc(hidden)]
pub mod descent;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod grammar;
#[doc(hidden)]
pub mod ids;
#[doc(hidden)]
pub mod lexer;
#[doc(hidden)]
pub mod ll;
#[doc(hidden)]
pub mod lr;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod notation;
#[doc(hidden)]
pub mod pack;
#[doc(hidden)]
pub mod precedence;
#[doc(hidden)]
pub mod set;
#[doc(hidden)]
pub mod transform;

#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod generate;

#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod trace;
