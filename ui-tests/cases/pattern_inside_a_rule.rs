sentential::grammar! {
    mod lang;

    Number ::= r"[0-9]+" ;
}

fn main() {}
