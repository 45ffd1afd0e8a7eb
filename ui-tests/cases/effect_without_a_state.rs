sentential::grammar! {
    mod g;
    pub Items: () ::= ("a" @{ count += 1 })* ;
}

fn main() {}
