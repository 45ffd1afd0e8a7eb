//! The Lua example. The ignored tests need the corpus in `$SENTENTIAL_REAL_INPUTS/lua`, and Lua 5.4.

mod corpus;
mod literals;
mod mistakes;
mod reference;
mod repair;
mod syntax;

#[path = "../../examples/lua/grammar.rs"]
mod grammar;

#[allow(dead_code)]
#[path = "../../core/tests/support/rng.rs"]
mod rng;

#[path = "../support/mistakes.rs"]
mod snapshot;

#[path = "../support/trees.rs"]
mod trees;
