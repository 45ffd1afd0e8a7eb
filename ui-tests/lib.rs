//! What the compiler says about each mistake in `cases/`. `TRYBUILD=overwrite` rewrites the snapshots.
//!
//! A case about a warning has `#![deny(deprecated)]`, because only a failed build has a snapshot.

#[cfg(any(test, doctest))]
mod manual;

#[test]
fn each_mistake_gets_its_message() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
