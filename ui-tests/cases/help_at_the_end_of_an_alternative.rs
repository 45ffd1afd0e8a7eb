sentential::grammar! {
    mod g;
    pub List: () ::= "a"+ ";" #[help("a list ends with a semicolon")] ;
}

fn main() {}
