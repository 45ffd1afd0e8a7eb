sentential::grammar! {
    mod json;
    pub Json ::= "[" Value* % "]" ;
    Value ::= "null" # ;
}

fn main() {
    assert!(json::json::parse("[]").is_ok());
}
