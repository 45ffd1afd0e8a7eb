sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Block ::= "{" Statment* "}" ;
    Statement ::= ID ";" ;
}

fn main() {}
