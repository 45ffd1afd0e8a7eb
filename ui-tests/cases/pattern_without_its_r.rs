#![deny(deprecated)]

sentential::grammar! {
    mod lang;

    skip "\\s+";
    token NUM = "[0-9]+";
    token SECTION = "\\section";
    #[allow(literal_pattern)]
    token RANGE = "a-z";

    Item ::= NUM | SECTION | RANGE ;
}

fn main() {}
