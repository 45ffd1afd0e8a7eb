sentential::grammar! {
    #[algorithm(ll1)]
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    left "+";

    Expr: () ::= Expr "+" Expr
               | Expr "[" Expr "]"
               | ID ;
}

fn main() {}
