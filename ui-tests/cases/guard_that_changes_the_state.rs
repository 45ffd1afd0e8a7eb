sentential::grammar! {
    mod g;
    state seen: Vec<usize> = Vec::new();
    token NAME = r"[a-z]+" if |text| { seen.push(text.len()); true };
    pub Names: () ::= NAME+ % "," ;
}

fn main() {}
