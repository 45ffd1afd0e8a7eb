//! A library with no `std`, which uses the features `arena` and `serde`, or one of them.

#![no_std]
#![forbid(unsafe_code, missing_docs)]
#![deny(warnings)]

#[cfg(feature = "arena")]
sentential::grammar! {
    /// A tree in an arena.
    #[arena]
    #[spans]
    #[visit]
    #[cfg_attr(feature = "serde", derive(serde::Serialize))]
    pub mod lent;

    token NAME = r"[a-z]+";
    pub Value ::= NAME | "&" Value => Reference | "[" items:Value* %% "," "]" => List ;
}

#[cfg(feature = "serde")]
sentential::grammar! {
    /// A tree on the heap.
    #[spans]
    #[visit]
    #[derive(serde::Serialize, serde::Deserialize)]
    pub mod owned;

    token NAME = r"[a-z]+";
    pub Value ::= NAME | "&" Value => Reference | "[" items:Value* %% "," "]" => List ;
}
