#![deny(deprecated)]

sentential::grammar! {
    mod g;
    skip " +";
    token W = r"[a-z]+";
    pub L ::= W* ;
}

fn main() {}
