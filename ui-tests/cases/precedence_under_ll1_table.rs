sentential::grammar! {
    #[algorithm(ll1_table)]
    mod rejected;

    skip r"\s+";
    token NUM = r"[0-9]+";

    left "+";

    Expr ::= Expr "+" Expr | NUM ;
}

sentential::grammar! {
    #[algorithm(ll1)]
    mod accepted;

    skip r"\s+";
    token NUM = r"[0-9]+";

    left "+";

    Expr ::= Expr "+" Expr | NUM ;
}

fn main() {}
