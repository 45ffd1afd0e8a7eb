sentential::grammar! {
    mod lang;

    Word ::= "a" Word "a" | "b" Word "b" | ε ;
}

fn main() {}
