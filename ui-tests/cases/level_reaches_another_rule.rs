#![deny(deprecated)]

sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    right "if" "else";

    List: () ::= "[" ID ("if" Expr)* "]" ;
    Expr: () ::= Expr "if" Expr "else" Expr | ID ;
}

fn main() {}
