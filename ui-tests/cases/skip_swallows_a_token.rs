sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Line ::= ID "\n" ;
}

fn main() {}
