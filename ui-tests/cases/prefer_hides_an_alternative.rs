#![deny(deprecated)]

sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Arg     ::= Keyword | Name ;
    Keyword ::= #[prefer] ID ;
    Name    ::= ID | "_" ;
}

fn main() {}
