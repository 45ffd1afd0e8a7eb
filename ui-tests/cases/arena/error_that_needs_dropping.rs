sentential::grammar! {
    #[arena]
    mod lang;

    pub Lines ::= Line* ;
    Line ::= "x" ";" => Good | error ";" => Bad ;
}

fn main() {}
