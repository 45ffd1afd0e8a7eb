sentential::grammar! {
    mod lang;

    token NUM = r"[0-9]*";

    Expr ::= Expr "+" Expr | NUM ;
}

fn main() {}
