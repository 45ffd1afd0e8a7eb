sentential::grammar! {
    #[algorithm(earley)]
    mod lang;

    Start ::= "go" ;
}

fn main() {}
