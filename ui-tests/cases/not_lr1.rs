sentential::grammar! {
    #[algorithm(lr1)]
    mod rejected;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt  ::= Label ":" "loop" | Name ":" "int" ;
    Label ::= ID ;
    Name  ::= ID ;
}

sentential::grammar! {
    #[algorithm(backtrack)]
    mod accepted;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt  ::= Label ":" "loop" | Name ":" "int" ;
    Label ::= ID ;
    Name  ::= ID ;
}

fn main() {}
