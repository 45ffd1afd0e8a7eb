sentential::grammar! {
    #[algorithm(lalr)]
    mod lang;

    Start ::= "go" ;
}

fn main() {}
