sentential::grammar! {
    #[algorithm(lr0)]
    mod rejected;

    skip r"\s+";
    token NUM = r"[0-9]+";

    Sum ::= NUM "+" Sum | NUM ;
}

sentential::grammar! {
    #[algorithm(slr1)]
    mod accepted;

    skip r"\s+";
    token NUM = r"[0-9]+";

    Sum ::= NUM "+" Sum | NUM ;
}

fn main() {}
