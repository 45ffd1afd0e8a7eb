sentential::grammar! {
    #[arena]
    mod lang(arena: &sentential::Arena);

    pub List ::= "(" List* ")" ;
}

fn main() {}
