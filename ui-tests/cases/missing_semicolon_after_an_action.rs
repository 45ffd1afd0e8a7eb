sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    Twice: i64 ::= n:Once => { 2 * n }
    Once: i64 ::= NUM ;
}

fn main() {}
