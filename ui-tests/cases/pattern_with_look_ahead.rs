sentential::grammar! {
    mod lang;

    token INT = r"[0-9]+(?!\.)";

    Number ::= INT ;
}

fn main() {}
