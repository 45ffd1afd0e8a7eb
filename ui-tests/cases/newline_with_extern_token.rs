pub enum Tok {
    A,
}

sentential::grammar! {
    mod lang;
    extern token Tok { "a" = Tok::A }
    newline NL;
    pub S: () ::= "a" NL ;
}

fn main() {}
