sentential::grammar! {
    mod lang;

    pub Expr ::= Expr "+" Term => Add | Term ;
    #[spans]
    Term: Expr ::= "n" => Num ;
}

fn main() {}
