sentential::grammar! {
    #[algorithm(slr1)]
    mod rejected;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt  ::= Place "=" Value | Value ;
    Place ::= "*" Value | ID ;
    Value ::= Place ;
}

sentential::grammar! {
    #[algorithm(lalr1)]
    mod accepted;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt  ::= Place "=" Value | Value ;
    Place ::= "*" Value | ID ;
    Value ::= Place ;
}

fn main() {}
