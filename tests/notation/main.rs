//! What each part of the notation means, under every algorithm that admits the grammar.

/// Compiles the grammar and the tests after it once for each algorithm.
macro_rules! under {
    (all: $($rest:tt)*) => {
        under! { [auto ll1 ll1_table lalr1 lr1 backtrack]: $($rest)* }
    };
    (lr: $($rest:tt)*) => {
        under! { [auto lalr1 lr1 minimal_lr1]: $($rest)* }
    };
    ([$($algorithm:ident)*]: $name:ident $grammar:tt $tests:tt) => {
        mod $name {
            $(under! { @one $algorithm $grammar $tests })*
        }
    };
    (@one $algorithm:ident { $($grammar:tt)* } { $($tests:tt)* }) => {
        mod $algorithm {
            #[allow(unused_imports)]
            use super::super::*;

            sentential::grammar! { #[algorithm($algorithm)] $($grammar)* }

            $($tests)*
        }
    };
}

mod actions;
mod attributes;
mod derived;
mod header;
mod hygiene;
mod layout;
mod lints;
mod operator_sets;
mod precedence;
mod rules;
mod state;
mod untouched;

#[path = "../support/stack.rs"]
mod stack;
