sentential::grammar! {
    mod lang;
    skip r"\s+";
    indent INDENT DEDENT;
    brackets "|" "|", "(" Close;
    verbatim DEDENT;
    pub S: () ::= "(" INDENT "|" DEDENT Close ;
    Close: () ::= ")" ;
}

fn main() {}
