sentential::grammar! {
    mod lang;

    #[algorithm(ll1)]
    Start ::= "go" ;
}

fn main() {}
