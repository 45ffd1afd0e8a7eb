#![deny(deprecated)]

sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    Name ::= ID ;
}

fn main() {}
