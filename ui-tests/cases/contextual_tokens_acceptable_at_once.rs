sentential::grammar! {
    mod lang;

    skip r"\s+";
    token DEC = r"[0-9]+";
    token HEX = r"[0-7a-f]+";
    contextual DEC HEX;

    Value ::= "=" DEC | "=" HEX ;
}

fn main() {}
