sentential::grammar! {
    mod g;
    state depth: usize = 0;
    pub Block: () ::= "{" @{ *depth += 1 } Block* "}" ;
}

fn main() {}
