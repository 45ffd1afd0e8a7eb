sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    Call      ::= "(" Commas<ID> "," "..." ")" ;
    Commas<T> ::= T+ % "," ;
}

fn main() {}
