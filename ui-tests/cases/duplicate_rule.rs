sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt ::= "go" ID ;
    Stmt ::= "stop" ;
}

fn main() {}
