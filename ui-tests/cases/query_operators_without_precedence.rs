sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Expr ::= Expr "and" Expr
           | "not" Expr
           | Expr "=" Expr
           | Expr "is" "not"? "null"
           | Expr "not"? "in" "(" ID ")"
           | Expr "+" Expr
           | ID ;
}

fn main() {}
