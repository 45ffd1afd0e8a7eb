sentential::grammar! {
    mod lang;
    skip " ";
    newline NL;
    indent INDENT DEDENT;
    pub S: () ::= "a" NL INDENT "b" NL ;
}

fn main() {}
