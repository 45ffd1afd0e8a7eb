sentential::grammar! {
    mod lang;

    List   ::= Prefix List "," | "x" ;
    Prefix ::= #[prefer] ε ;
}

fn main() {}
