pub enum Tok {
    Dot,
}

sentential::grammar! {
    mod dots;

    extern token Tok { "." = Tok::Dot }
    pub Dot: () ::= "." ;
}

fn main() {
    let _ = dots::dot::stream();
}
