sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt ::= "if" ID "then" Stmt
           | "if" ID "then" Stmt "else" Stmt
           | "go" ;
}

fn main() {}
