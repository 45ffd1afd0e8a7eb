sentential::grammar! {
    #[algorithm(ll1)]
    mod lang;

    R: () ::= (R | ε) "x" ;
}

fn main() {}
