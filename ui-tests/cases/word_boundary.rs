sentential::grammar! {
    mod g;
    skip " ";
    token ID = r"[a-z]+";
    token IS_NOT = r"is\s+not\b";
    pub Test: () ::= ID IS_NOT ID | ID "is" ID ;
}

fn main() {}
