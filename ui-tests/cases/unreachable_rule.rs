#![deny(deprecated)]

sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Pair   ::= ID ":" ID ;
    Unused ::= "text" ;
}

fn main() {}
