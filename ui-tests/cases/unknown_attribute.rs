sentential::grammar! {
    #[ignorecase]
    mod lang;

    Start ::= "go" ;
}

fn main() {}
