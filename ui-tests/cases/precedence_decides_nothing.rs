#![deny(deprecated)]

sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM = r"[0-9]+";

    left "+";

    Sum ::= Sum "+" NUM | NUM ;
}

fn main() {}
