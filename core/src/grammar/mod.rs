//! The grammar in plain BNF, with names resolved. Each production knows where it was written.

mod bnf;
pub mod value;

pub use bnf::*;
