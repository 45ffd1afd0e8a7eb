sentential::grammar! {
    mod lang;

    token NEVER = r"[a&&b]";

    Start ::= NEVER ;
}

fn main() {}
