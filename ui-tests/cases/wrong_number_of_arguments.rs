sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Start ::= Pair<ID> ;
    Pair<A, B> ::= A ":" B ;
}

fn main() {}
