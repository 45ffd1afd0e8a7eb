#![deny(warnings)]

fn main() {
    sentential::grammar! {
        // mod lang;
        pub Greeting ::= "hello" | "bye" ;
    }

    use lang::Greeting::*;
    let greeting: lang::Greeting = lang::greeting::parse("hello").unwrap();
    assert_eq!(greeting, Hello);
}
