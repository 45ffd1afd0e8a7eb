sentential::grammar! {
    #[algorithm(ll1)]
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Expr ::= Call | ID ;
    Call ::= Expr "(" ")" ;
}

fn main() {}
