sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    token ID = r"[A-Z]+";

    Name ::= ID ;
}

fn main() {}
