sentential::grammar! {
    mod g;
    #[help("a list ends with a semicolon")]
    pub List: () ::= "a"+ ";" ;
}

fn main() {}
