sentential::grammar! {
    mod lang;

    token ID = r"[a-z]+";

    Start       ::= StmtList <stmt-list> ;
    StmtList    ::= ID ";" ;
    <stmt-list> ::= "(" ID ")" ;
}

fn main() {}
