sentential::grammar! {
    #[algorithm(ll1)]
    mod rejected;

    skip r"\s+";
    token NUM = r"[0-9]+";

    Sum ::= Sum "+" NUM | NUM ;
}

sentential::grammar! {
    #[algorithm(lr0)]
    mod accepted;

    skip r"\s+";
    token NUM = r"[0-9]+";

    Sum ::= Sum "+" NUM | NUM ;
}

fn main() {}
