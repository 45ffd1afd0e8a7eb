enum Tok {
    Plus,
}

sentential::grammar! {
    mod lang;

    extern token Tok { "+" = Tok::Plus }

    Sign ::= "+" | "-" ;
}

fn main() {}
