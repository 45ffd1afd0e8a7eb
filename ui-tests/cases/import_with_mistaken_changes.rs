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

sentential::grammar! {
    mod third(depth: u8);
    import base;

    override pub Expr ::= Expr "+" Atom => Add | Atom ;
    pub Missing;
}

sentential::grammar! {
    mod fourth(depth: u8);
    import base;

    pub Expr |= Expr "+" "+" => Add ;
}

sentential::grammar! {
    mod fifth(depth: u8);
    import base;

    pub Atom;
}

fn main() {
    let _ = fifth::atom::parse("a", 0);
    let _ = fifth::expr::parse("a", 0);
}
