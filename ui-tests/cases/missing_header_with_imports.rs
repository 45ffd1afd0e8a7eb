#![deny(warnings)]

mod syntax {
    use std::cmp::max;

    sentential::grammar! {
        #[algorithm(ll1)]
        pub Greeting: u8 ::= "hello" => { max(1, 2) } ;
    }
}

use syntax::lang::greeting;

fn main() {
    greeting::parse("hello").unwrap();
}
