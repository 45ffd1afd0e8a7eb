sentential::grammar! {
    mod lang;

    tokn NUM = r"[0-9]+";
    token NAME = r"[a-z";
    state depth;
    right "-", NEG;

    pub Block ::= "{" Stmnt* "}" @{ *depth += 1 }
    List<T> ::= T+ % "," ;
    Stmt ::= List<NAME> "=" value: ;
    Expr ::= NUM | #[prec(NEG)] "-" Expr => Negative ;
}

fn main() {}
