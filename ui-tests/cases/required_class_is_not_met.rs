sentential::grammar! {
    #[require(ll1)]
    mod lang;

    skip r"\s+";
    token NUM = r"[0-9]+";

    Sum ::= Sum "+" NUM | NUM ;
}

fn main() {}
