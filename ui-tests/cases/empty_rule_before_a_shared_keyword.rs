sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Item       ::= Visibility "fn" ID
                 | "fn" "(" ")" ;
    Visibility ::= "pub" | ε ;
}

fn main() {}
