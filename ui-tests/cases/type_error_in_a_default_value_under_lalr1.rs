sentential::grammar! {
    #[algorithm(lalr1)]
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    Flag: bool ::= "yes" => { true } | "(" NUM ")" ;
}

fn main() {}
