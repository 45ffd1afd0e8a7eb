//! The interpreter, run on tables straight from `sentential-core`, so that thousands of grammars need no compiling.

mod depth;
mod forks;
mod growth;
mod packing;
mod prompts;
mod random;
mod reading;
mod tables;

#[path = "../../core/tests/support/mod.rs"]
mod support;

#[path = "../support/trees.rs"]
mod trees;
