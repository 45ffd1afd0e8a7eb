sentential::grammar! {
    mod lang;

    pub Expr ::= "n" | #[serde(rename = "group")] "(" Expr ")" ;
}

fn main() {}
