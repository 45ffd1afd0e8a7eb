sentential::grammar! {
    mod lang;

    skip r"\s+";
    token ID = r"[a-z]+";

    <program> ::= "begin" <stmt_list> "end" ;
    <stmt-list> ::= ID+ ;
}

fn main() {}
