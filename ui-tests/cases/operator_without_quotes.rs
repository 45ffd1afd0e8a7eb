sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Assign ::= ID = ID ;
}

fn main() {}
