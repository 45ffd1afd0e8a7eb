sentential::grammar! {
    mod lists;

    pub List: Vec<u8 ::= "[" "]" => { Vec::new() } ;
}

fn main() {}
