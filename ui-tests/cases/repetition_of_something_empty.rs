sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    File ::= Line* ;
    Line ::= ID? ";"? ;
}

fn main() {}
