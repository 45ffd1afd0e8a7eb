sentential::grammar! {
    mod lang;

    token ID = r"^[a-z]+\b";

    Name ::= ID ;
}

fn main() {}
