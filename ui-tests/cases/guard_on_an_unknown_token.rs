sentential::grammar! {
    mod g;
    token NAME = r"[a-z]+";
    token TYPE = NAMES if |text| { text.ends_with("t") };
    pub Pair: () ::= TYPE NAME ;
}

fn main() {}
