sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    left "-";
    right "-";

    Expr ::= Expr "-" Expr | "-" Expr | NUM ;
}

fn main() {}
