sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt ::= "do" Stmt* | ID ;
}

fn main() {}
