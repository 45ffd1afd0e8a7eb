sentential::grammar! {
    mod lang;

    tokn ID = r"[a-z]+";

    Name ::= ID ;
}

fn main() {}
