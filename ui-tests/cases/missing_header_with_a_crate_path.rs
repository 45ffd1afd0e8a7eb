#![deny(warnings)]

sentential::grammar! {
    mod first;
    pub Greeting ::= "hi" ;
}

sentential::grammar! {
    pub Greeting ::= "hello" ;
}

mod caller {
    pub fn greet() -> super::lang::Greeting {
        crate::first::greeting::parse("hi").unwrap();
        crate::lang::greeting::parse("hello").unwrap()
    }
}

fn main() {
    caller::greet();
}
