#![deny(unused_variables)]

sentential::grammar! {
    mod lang;

    skip r"\s+";
    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };

    First: i64 ::= a:NUM "," b:NUM => { a } ;
}

fn main() {}
