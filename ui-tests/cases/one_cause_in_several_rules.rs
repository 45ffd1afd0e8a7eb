sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    File  ::= Item+ ;
    Item  ::= Type | Enum | Block ;
    Type  ::= "type" ID Block? ;
    Enum  ::= "enum" ID Block? ;
    Block ::= "{" ID* "}" ;
}

fn main() {}
