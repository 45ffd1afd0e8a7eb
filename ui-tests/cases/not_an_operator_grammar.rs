sentential::grammar! {
    #[algorithm(operator_precedence)]
    mod rejected;

    skip r"\s+";
    token ID = r"[a-z]+";

    Pair ::= Name Name ;
    Name ::= ID ;
}

sentential::grammar! {
    #[algorithm(lr0)]
    mod accepted;

    skip r"\s+";
    token ID = r"[a-z]+";

    Pair ::= Name Name ;
    Name ::= ID ;
}

fn main() {}
