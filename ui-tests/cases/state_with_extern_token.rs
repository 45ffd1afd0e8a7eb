sentential::grammar! {
    mod g;
    extern token char { "a" => 'a' }
    state count: usize = 0;
    pub Items: () ::= ("a" @{ *count += 1 })* ;
}

fn main() {}
