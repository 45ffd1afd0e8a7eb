sentential::grammar! {
    mod lang {
        Start ::= "go" ;
    }
}

fn main() {}
