sentential::grammar! {
    mod lang;

    token XS = r"x*";

    S ::= XS "y" ;
}

fn main() {}
