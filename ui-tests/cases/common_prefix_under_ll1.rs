sentential::grammar! {
    #[algorithm(ll1)]
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    Stmt   ::= Assign | Call ;
    Assign ::= ID "=" NUM ;
    Call   ::= ID "(" ")" ;
}

fn main() {}
