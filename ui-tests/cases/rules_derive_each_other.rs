sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Expr ::= Term | Expr "+" Term ;
    Term ::= "-"? Expr | ID ;
}

fn main() {}
