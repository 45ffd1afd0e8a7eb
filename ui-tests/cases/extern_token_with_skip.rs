enum Tok {
    Plus,
}

sentential::grammar! {
    mod lang;

    extern token Tok { "+" = Tok::Plus }
    skip r"\s+";

    Start ::= "+" ;
}

fn main() {}
