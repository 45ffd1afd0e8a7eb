sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    Signed ::= sign:("+" => { 1 } | "-" => { -1 }) size:NUM ;
}

fn main() {}
