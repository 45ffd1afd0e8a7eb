sentential::grammar! {
    mod lang;
    skip " ";
    skip r"#.*";
    skip r"/\*[^*]*\*/";
    newline NL;
    indent INDENT DEDENT;
    pub S: () ::= "a" NL INDENT "b" NL ;
}

fn main() {}
