sentential::grammar! {
    #[algorithm(lalr1)]
    mod rejected;

    skip r"\s+";

    S ::= "p" A "m" | "p" B "n" "m" | "q" B "m" | "q" A "n" "m" ;
    A ::= "x" ;
    B ::= "x" ;
}

sentential::grammar! {
    #[algorithm(auto)]
    mod accepted;

    skip r"\s+";

    S ::= "p" A "m" | "p" B "n" "m" | "q" B "m" | "q" A "n" "m" ;
    A ::= "x" ;
    B ::= "x" ;
}

fn main() {}
