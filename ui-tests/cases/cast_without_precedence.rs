sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Expr ::= Expr "+" Expr
           | "(" "int" ")" Expr
           | ID ;
}

fn main() {}
