sentential::grammar! {
    mod lang;

    token NUM = r"[0-9+";

    List ::= "[" Number* "]" | NUM ;
}

fn main() {}
