sentential::grammar! {
    mod lang;

    token NAME = r"[a-z]+";

    pub Pair ::= left:Expr "," right:Expr ;
    Expr ::= "-" Expr => Negative | NAME ;
}

fn main() {
    let pair = lang::pair::parse("a,b").unwrap();
    pair.swap();
    let _ = lang::Expr::Add;
    let lang::Expr::Negative(_, _) = pair.left;
}
