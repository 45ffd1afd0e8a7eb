//! The stages of Sentential that lead from a grammar as written to its tables.
//!
//! They are public for `sentential-core`, which pins this crate's exact version and re-exports them.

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
pub mod grammar;
#[doc(hidden)]
pub mod graph;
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
pub mod seams;
pub mod set;
