sentential::grammar! {
    mod lang;

    pub Pair ::= "(" Other Other ")" ;
    Other: Pair ::= "n" => Nil ;
}

fn main() {}
