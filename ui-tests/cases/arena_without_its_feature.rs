sentential::grammar! {
    #[arena]
    mod lang;

    pub List ::= "(" List* ")" ;
}

fn main() {}
