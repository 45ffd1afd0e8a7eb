sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Call ::= ID "(" Args ")" ;
    Args ::= ID "," Args ;
}

fn main() {}
