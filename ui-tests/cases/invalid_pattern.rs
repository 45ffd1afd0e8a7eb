sentential::grammar! {
    mod lang;

    token ID = r"[a-z+";

    Name ::= ID ;
}

fn main() {}
