sentential::grammar! {
    #[arena]
    mod lang;

    token WORD = r"[a-z]";
    pub Words: Vec<&str> ::= WORD* ;
}

fn main() {}
