sentential::grammar! {
    mod lang;

    token NUM: i46 = r"[0-9]" => |text| { text.parse()? };
    pub Sum ::= NUM "+" NUM ;
}

fn main() {}
