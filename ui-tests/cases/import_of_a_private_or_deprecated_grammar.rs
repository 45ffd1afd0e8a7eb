#![deny(deprecated)]

mod outer {
    sentential::grammar! {
        mod private;

        Start: () ::= "a" ;
    }

    sentential::grammar! {
        /// Attributes that are not the macro's own go to the module.
        #[deprecated]
        pub mod old;

        Start: () ::= "a" ;
    }
}

#[allow(unused_imports)]
use outer::{old, private};

fn main() {}
