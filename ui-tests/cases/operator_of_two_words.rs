#![deny(deprecated)]

sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    right "not";
    nonassoc "=";
    nonassoc "in";

    Expr: () ::= "not" Expr
               | Expr "=" Expr
               | #[prec("in")] Expr "not"? "in" "(" Expr ")"
               | ID ;
}

fn main() {}
