sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt ::= Type "*" ID ";"
           | Expr ";" ;
    Type ::= ID ;
    Expr ::= Expr "*" Atom | Atom ;
    Atom ::= ID ;
}

fn main() {}
