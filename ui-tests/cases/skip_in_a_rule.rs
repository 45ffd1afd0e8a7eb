sentential::grammar! {
    mod lang;

    skip COMMENT = r"#.*";
    pub Line: () ::= "x" COMMENT? ;
}

fn main() {}
