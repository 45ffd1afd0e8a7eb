sentential::grammar! {
    #[algorithm(ll1)]
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt ::= "if" Expr "then" Stmt ["else" Stmt]
           | "go" ;
    Expr ::= ID ;
}

fn main() {}
