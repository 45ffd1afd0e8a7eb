sentential::grammar! {
    #[algorithm(backtrack)]
    mod rejected;

    skip r"\s+";
    token NUM = r"[0-9]+";

    left "+";

    Expr ::= Expr "+" Expr | NUM ;
}

sentential::grammar! {
    #[algorithm(auto)]
    mod accepted;

    skip r"\s+";
    token NUM = r"[0-9]+";

    left "+";

    Expr ::= Expr "+" Expr | NUM ;
}

fn main() {}
