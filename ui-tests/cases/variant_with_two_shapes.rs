sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt ::= "go" to:ID => Move | "run" from:ID to:ID => Move ;
}

fn main() {}
