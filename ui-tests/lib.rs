//! What the compiler says about each mistake in `cases/`. `TRYBUILD=overwrite` rewrites the snapshots.
//!
//! A case about a warning has `#![deny(deprecated)]`, because only a failed build has a snapshot.

#[cfg(any(test, doctest))]
mod manual;

#[test]
fn each_mistake_gets_its_message() {
    // Some of the other cases are about the feature being off.
    trybuild::TestCases::new().compile_fail(if cfg!(feature = "arena") { "cases/arena/*.rs" } else { "cases/*.rs" });
}

/// rustc takes a lone `ε` for a mistyped `e`. It judges a whole crate, so this needs one with no other Greek letter.
///
/// ```standalone_crate
/// #![deny(warnings)]
/// sentential::grammar! {
///     mod lang;
///     S ::= "a" | ε ;
/// }
/// assert!(lang::s::parse("").is_ok());
/// ```
///
/// The same letter outside a grammar is refused:
///
/// ```compile_fail
/// #![deny(warnings)]
/// assert_eq!(stringify!(ε).len(), 2);
/// ```
#[cfg(doctest)]
mod lone_epsilon {}
