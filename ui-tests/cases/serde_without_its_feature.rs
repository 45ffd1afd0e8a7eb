sentential::grammar! {
    #[derive(serde::Serialize)]
    mod lang;

    pub Nest ::= "(" Nest? ")" ;
}

fn main() {}
