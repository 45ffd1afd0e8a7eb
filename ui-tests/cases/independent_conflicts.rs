sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM = r"[0-9]+";

    Stmt ::= "if" Expr Stmt ["else" Stmt] | "go" ;
    Expr ::= Expr "+" Expr | NUM ;
}

fn main() {
    let _ = lang::stmt::parse("go");
}
