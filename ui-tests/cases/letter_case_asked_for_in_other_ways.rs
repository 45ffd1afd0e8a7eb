sentential::grammar! {
    #[case_insensitive]
    mod lang;

    Query ::= "select"i "*" ;
}

fn main() {}
