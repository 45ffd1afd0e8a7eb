sentential::grammar! {
    mod lang;
    pub S ::= #[weight(1)] "a" | "b" ;
}

fn main() {}
