sentential::grammar! {
    #[algorithm(ll1)]
    mod lang;

    skip r"\s+";
    token NUM = r"[0-9]+";

    left ">";

    Tag  ::= "<" Expr ">" ;
    Expr ::= Expr ">" Expr | NUM ;
}

fn main() {}
