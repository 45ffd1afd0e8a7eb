sentential::grammar! {
    #[arena]
    #[visit]
    mod lang;

    pub List ::= "(" List* ")" ;
}

fn main() {
    struct Pruner;
    impl lang::VisitMut<'_> for Pruner {}
}
