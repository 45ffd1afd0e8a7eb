sentential::grammar! {
    #[algorithm(glr)]
    mod lang;
    skip " ";
    token NAME = r"[a-z]+";
    pub Stmt ::= NAME "*" NAME ";" => Pointer | Expr ";" ;
    Expr ::= Expr "*" NAME | NAME ;
}

fn main() {}
