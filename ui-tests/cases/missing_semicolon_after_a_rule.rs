sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Block ::= "{" Stmt* "}"
    Stmt ::= ID ";" ;
}

fn main() {}
