sentential::grammar! {
    mod lang;

    #[visit]
    pub Nest ::= "(" Nest? ")" ;
}

fn main() {}
