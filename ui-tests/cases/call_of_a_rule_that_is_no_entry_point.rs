sentential::grammar! {
    mod marked;

    First: () ::= "a" ;
    pub Second: () ::= First "b" ;
}

sentential::grammar! {
    mod unmarked;

    First: () ::= Second "a" ;
    Second: () ::= "b" ;
}

fn main() {
    _ = marked::second::parse("ab");
    _ = marked::first::parse("a");

    _ = unmarked::first::parse("ba");
    _ = unmarked::second::parse("b");
}
