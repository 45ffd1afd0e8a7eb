sentential::grammar! {
    #[spans]
    mod lang;

    pub Tag ::= "<" span:"span" ">" ;
}

fn main() {}
