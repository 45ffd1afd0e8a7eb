sentential::grammar! {
    mod lang;

    token ID = r"[a-z]+"
    token NUM = r"[0-9]+";

    Atom ::= ID | NUM ;
}

fn main() {}
