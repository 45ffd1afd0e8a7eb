//! The grammar in plain BNF, with names resolved. Each production knows where it was written.

mod bnf;
mod inline;
mod lower;
pub mod names;
mod open;
pub mod value;

pub use bnf::*;
pub use lower::{lower, lower_despite_errors, mistakes};
