sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    Number: i64 ::= NUM | "zero" ;
}

fn main() {}
