sentential::grammar! {
    mod g;
    pub List: () ::= "a"+ | Bad ;
    #[error("lists have no b")]
    Bad: () ::= "b" ;
}

fn main() {}
