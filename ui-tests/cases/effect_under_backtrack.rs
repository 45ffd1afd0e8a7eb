sentential::grammar! {
    #[algorithm(backtrack)]
    mod g;
    state count: usize = 0;
    pub Top: () ::= One "x" "y" | Other "x" "z" ;
    One: () ::= "a" @{ *count += 1 } ;
    Other: () ::= "a" ;
}

fn main() {}
