sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    left APP;

    Expr: () ::= #[prec(APP)] Expr Expr
               | ID ;
}

fn main() {}
