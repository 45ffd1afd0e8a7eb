sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    pub List<T> ::= "[" T* "]" ;
}

fn main() {}
