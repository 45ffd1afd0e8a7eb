sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Stmt ::= "print" Expression ";" | ID ;
}

fn main() {}
