sentential::grammar! {
    mod private;
    pub A ::= "a" ;
}

sentential::grammar! {
    mod first;
    import private;
    pub S ::= A ;
}

sentential::grammar! {
    #[export]
    mod broken;
    pub A ::= B ;
}

sentential::grammar! {
    mod second;
    import broken;
    pub S ::= A ;
}

sentential::grammar! {
    #[export]
    mod external;
    extern token u8 { "a" = 1 }
    pub A ::= "a" ;
}

fn main() {
    second::s::parse("").unwrap();
}
