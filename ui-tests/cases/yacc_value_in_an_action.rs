sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    Sum: i64 ::= NUM "+" NUM => { $1 + $3 } ;
}

fn main() {}
