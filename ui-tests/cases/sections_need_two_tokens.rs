sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    File    ::= Section+ ;
    Section ::= ID ":" Item+ ;
    Item    ::= ID "=" NUM ;
}

fn main() {}
