sentential::grammar! {
    mod lang;

    #[boxed]
    pub Nest ::= "(" Nest? ")" ;
}

fn main() {}
