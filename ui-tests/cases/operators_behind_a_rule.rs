sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM = r"[0-9]+";

    left "+";
    left "*";

    Expr ::= Expr Op Expr | NUM ;
    Op   ::= "+" | "*" ;
}

fn main() {}
