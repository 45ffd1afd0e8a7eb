sentential::grammar! {
    mod lang(depth);

    pub Start ::= "go" ;
}

fn main() {
    lang::start::parse("go", 1).unwrap();
}
