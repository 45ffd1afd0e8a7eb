#![deny(deprecated)]

sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Let ::= "let" ID #[prefer] ["=" ID] ";" ;
}

fn main() {}
