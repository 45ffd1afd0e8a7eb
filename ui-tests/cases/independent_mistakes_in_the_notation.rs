sentential::grammar! {
    #[algorithm(lalr)]
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Block = "{" Stmt* "}" ;
    Stmt ::= Call ";"
    Call ::= ID, ID ;
}

fn main() {}
