sentential::grammar! {
    #[export]
    mod base;

    token NAME = r"[a-z]+";
    pub Stmt: () ::= Call ";" ;
    Call: () ::= NAME "(" ")" ;
}

sentential::grammar! {
    mod lang;
    import base;

    pub Stmt |= Declaration ";" ;
    Declaration: () ::= NAME "(" ")" ;
}

fn main() {
    lang::stmt::parse("f();").unwrap();
}
