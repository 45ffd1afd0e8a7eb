sentential::grammar! {
    mod lang;

    pub Depth: u8 ::= "(" #[boxed] inner:Depth ")" => { inner + 1 } | "." => { 0 } ;
}

fn main() {}
