sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt ::= #[prefer] "if" ID "then" Stmt
           | #[prefer] "if" ID "then" Stmt "else" Stmt
           | "go" ;
}

fn main() {}
