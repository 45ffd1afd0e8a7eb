sentential::grammar! {
    #[algorithm(operator_precedence)]
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Start ::= A "!" | B "?" ;
    A ::= ID ;
    B ::= ID ;
}

fn main() {}
