#![deny(warnings)]

use std::cmp::max;
use std::num::Wrapping;

sentential::grammar! {
    mod lang;

    pub Start: Wrapping<u8> ::= Missing => { Wrapping(max(1, 2)) } ;
}

fn main() {}
