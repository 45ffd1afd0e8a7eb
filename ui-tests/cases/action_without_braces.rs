sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    Sum: i64 ::= a:NUM "+" b:NUM => a + b ;
}

fn main() {}
