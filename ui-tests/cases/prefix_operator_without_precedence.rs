sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM = r"[0-9]+";

    Expr ::= Expr "-" Expr
           | "-" Expr
           | NUM ;
}

fn main() {}
