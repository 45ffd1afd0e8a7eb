sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Loop ::= repeat ID "times" ;
}

fn main() {}
