//! What generated parsers do with input that is wrong, or very large.

/// A module for each algorithm, with the items of `$tests!(algorithm)`.
macro_rules! under {
    ($tests:ident: $($algorithm:ident)*) => {
        $(mod $algorithm {
            $tests!($algorithm);
        })*
    };
}

mod depth;
mod errors;
mod guidance;
mod limits;
mod recover;
mod render;
mod tree;

#[path = "../support/stack.rs"]
mod stack;

#[path = "../support/trees.rs"]
mod trees;
