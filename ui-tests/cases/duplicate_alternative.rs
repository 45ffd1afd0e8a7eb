sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    E ::= E "+" F | E "+" F | F ;
    F ::= ID ;
}

fn main() {}
