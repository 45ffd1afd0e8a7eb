sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    left "-";
    right NEG;

    Expr ::= Expr "-" Expr | #[prec(NEGG)] "-" Expr | NUM ;
}

fn main() {}
