//! Random grammars, and references to compare parsers with. Nothing here uses the code under test.
//!
//! Include it with `#[path = "…/core/tests/support/mod.rs"] mod support;`.

#![allow(dead_code, reason = "each test binary uses a part")]

pub mod bnf;
pub mod canonical;
pub mod earley;
pub mod readings;
pub mod rng;

/// The runtime wants its tables to live for ever, as a macro's do.
pub fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
