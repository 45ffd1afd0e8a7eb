//! The LL and LR constructions, and what is said about their conflicts.

#[path = "../support/mod.rs"]
mod support;
