sentential::grammar! {
    mod g;
    state seen: Vec<usize> = Vec::new();
    token NAME = r"[a-z]+" if |text| { seen.push(text.len()); true };
    token REST = "#" then |_, rest| { seen.clear(); Some(rest.len()) };
    pub Names: () ::= NAME+ % "," REST => { seen.clear() } ;
}

sentential::grammar! {
    mod effect;
    state length: usize = 0;
    token NAME = r"[a-z]+";
    pub Name: usize ::= name:NAME @{ *length = name.len() } => { name.len() } ;
}

fn main() {}
