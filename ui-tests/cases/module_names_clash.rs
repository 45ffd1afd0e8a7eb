sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    pub StmtList: () ::= ID+ ;
    pub <stmt-list>: () ::= "(" ID ")" ;
}

fn main() {}
