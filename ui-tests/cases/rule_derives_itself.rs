sentential::grammar! {
    mod lang;

    left "a";

    S: () ::= "a" | S #[prefer] S* ;
}

fn main() {}
