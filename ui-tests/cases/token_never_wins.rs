sentential::grammar! {
    mod lang;

    token SIGN = r"[+-]";

    Mark ::= "+" | "-" | "(" SIGN ")" ;
}

fn main() {}
