//! Everything in Sentential that knows about grammars.
//!
#![cfg_attr(feature = "tools", doc = include_str!("../README.md"))]
#![warn(missing_docs)]

#[cfg(feature = "tools")]
mod api;

#[doc(inline)]
pub use algorithm::Algorithm;
#[cfg(feature = "tools")]
pub use api::{Action, Bnf, Error, Grammar, LlTable, LrTable, Message, Notation, Production, Rule, State, Symbol};

// The stages are public for the macro and the command line, which pin this crate's exact version.
#[doc(hidden)]
pub use sentential_automata::{
    algorithm, analysis, check, compile, descent, diagnostic, grammar, graph, ids, lexer, ll, lr, machine, pack,
    precedence, seams, set,
};
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod notation;
#[doc(hidden)]
pub mod transform;

#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod convert;

#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod generate;

#[cfg(feature = "tools")]
#[doc(hidden)]
pub mod trace;
