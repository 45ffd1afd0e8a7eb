sentential::grammar! {
    mod g;
    token ID = r"[a-z]+";
    pub Lines: () ::= (ID ("\n" | EOF))* ;
}

fn main() {}
