sentential::grammar! {
    mod lang;

    skip r"/\*.*?\*/";

    S ::= "x" ;
}

fn main() {}
