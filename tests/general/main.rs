//! `backtrack` and `operator_precedence`.

mod backtrack;
mod generated;
mod operators;
mod parser;

#[path = "../../core/tests/support/mod.rs"]
mod support;

#[path = "../support/trees.rs"]
mod trees;
