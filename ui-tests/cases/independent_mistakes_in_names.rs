sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Block ::= "{" Stmnt* "}" ;
    Stmt ::= ID | Number | ID ;
    Block ::= "begin" ;
}

fn main() {}
