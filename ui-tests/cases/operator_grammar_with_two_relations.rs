sentential::grammar! {
    #[algorithm(operator_precedence)]
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Expr ::= Expr "+" Expr | ID ;
}

fn main() {}
