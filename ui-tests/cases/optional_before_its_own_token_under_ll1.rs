sentential::grammar! {
    #[algorithm(ll1)]
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Param ::= Type? ID ;
    Type  ::= ID | "int" ;
}

fn main() {}
