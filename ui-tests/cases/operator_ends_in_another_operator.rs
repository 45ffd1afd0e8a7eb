sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    left "or";
    left "and";
    nonassoc "between";

    Expr: () ::= Expr "or" Expr
               | Expr "and" Expr
               | Expr "between" Expr "and" Expr
               | ID ;
}

fn main() {}
