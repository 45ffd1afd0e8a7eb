//! The interpreter, run on tables straight from `sentential-core`, so that thousands of grammars need no compiling.

mod depth;
mod finished;
mod forks;
mod growth;
mod head_start;
mod packing;
mod prompts;
mod random;
mod reading;
mod tables;

#[allow(dead_code)]
#[path = "../general/parser.rs"]
mod chart;

#[path = "../../core/tests/support/mod.rs"]
mod support;

#[path = "../support/trees.rs"]
mod trees;
