sentential::grammar! {
    mod lang;

    pub Nest ::= #[boxed] "(" inner:Nest? ")" ;
}

fn main() {}
