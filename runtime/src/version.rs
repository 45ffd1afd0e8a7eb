//! The code that `sentential expand` writes has no manifest to pin this crate's version, so it checks that.

/// Whether this crate has exactly that version.
pub const fn is_version(version: &str) -> bool {
    let (mut own, mut other) = (env!("CARGO_PKG_VERSION").as_bytes(), version.as_bytes());
    while let ([a, own_rest @ ..], [b, other_rest @ ..]) = (own, other)
        && *a == *b
    {
        (own, other) = (own_rest, other_rest);
    }
    own.is_empty() && other.is_empty()
}

#[test]
fn only_the_exact_version_passes() {
    let own = env!("CARGO_PKG_VERSION");
    assert!(is_version(own));
    assert!(![&own[..own.len() - 1], concat!(env!("CARGO_PKG_VERSION"), "1"), "0.0.0", ""].into_iter().any(is_version));
}
