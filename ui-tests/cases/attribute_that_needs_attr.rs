sentential::grammar! {
    mod lang;

    #[repr(u8)]
    pub Level ::= "low" | "high" ;
}

fn main() {}
