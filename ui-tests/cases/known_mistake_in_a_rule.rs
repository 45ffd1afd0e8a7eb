sentential::grammar! {
    mod g;
    token NUM = r"[1-9][0-9]*";
    #[error("a number cannot start with 0")]
    token OCTAL = r"0[0-9]+";
    pub Number: () ::= NUM | OCTAL ;
}

fn main() {}
