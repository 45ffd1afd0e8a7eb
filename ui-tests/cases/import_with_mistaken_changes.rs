sentential::grammar! {
    #[export]
    mod base(depth: u8);

    token NAME = r"[a-z]+";
    left "+";
    pub Expr ::= left:Expr "+" right:Expr => Add | Atom ;
    Atom: Expr ::= NAME => Name ;
}

sentential::grammar! {
    mod first;
    import base;

    token NAME = r"[A-Z]+";
    override token NUM = r"[0-9]+";
    right "-" "+";
    left "*" above "/";

    pub Atom ::= "x" ;
    Exp |= "y" ;
    override Expr: u8 ::= "z" => { 1 } ;
}

sentential::grammar! {
    mod second(depth: u8);
    import base;

    pub Atom |= "nil" => Nil ;
}

fn main() {}
