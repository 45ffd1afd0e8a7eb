sentential::grammar! {
    mod lang;

    token NAME = r"[a-z]+";
    token HEX = r"[0-9a-f]+";

    Atom ::= NAME | HEX ;
}

fn main() {}
