sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Name ::= ID | "" ;
}

fn main() {}
