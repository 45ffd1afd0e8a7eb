sentential::grammar! {
    #[visit]
    mod lang;

    pub Ref ::= "&" RefMut? ;
    RefMut ::= "mut" ;
}

fn main() {}
