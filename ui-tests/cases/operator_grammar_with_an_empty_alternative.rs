sentential::grammar! {
    #[algorithm(operator_precedence)]
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    List ::= List "," ID | ε ;
}

fn main() {}
