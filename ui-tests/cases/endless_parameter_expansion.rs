sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Start ::= L<ID> ;
    L<X> ::= X | L<("." X)> ;
}

fn main() {}
