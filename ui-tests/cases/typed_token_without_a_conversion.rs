sentential::grammar! {
    mod lang;

    token NUM: i64 = r"[0-9]+";

    Number ::= NUM ;
}

fn main() {}
