sentential::grammar! {
    #[arena]
    mod lang;

    token WORD: String = r"[a-z]+" => |text| { text.to_owned() };
    pub Expr ::= WORD | "-" Expr => Negate | "(" Expr* ")" => List ;
}

fn main() {}
