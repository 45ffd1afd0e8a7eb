//! The TOML example.

mod errors;
mod suite;

#[path = "../../examples/toml/grammar.rs"]
mod grammar;
