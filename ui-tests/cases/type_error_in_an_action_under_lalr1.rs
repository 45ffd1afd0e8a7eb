sentential::grammar! {
    #[algorithm(lalr1)]
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    Sum: i64 ::= a:NUM "+" b:NUM => { a.max(b).to_string() } ;
}

fn main() {}
