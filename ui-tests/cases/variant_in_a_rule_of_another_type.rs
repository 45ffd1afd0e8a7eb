sentential::grammar! {
    mod lang;

    pub Start: u8 ::= "a" => One ;
}

fn main() {}
