sentential::grammar! {
    mod lang;

    token NUM: i64 = r"[0-9]+" => |text| { text.len() };

    Number: i64 ::= NUM ;
}

fn main() {}
