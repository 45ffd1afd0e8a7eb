sentential::grammar! {
    pub Greeting ::= "hello" ;
}

fn main() {
    lang::greeting::parse("hello").unwrap();
}
