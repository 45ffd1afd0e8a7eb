sentential::grammar! {
    mod lang;

    token NAME = r"[a-z]+";
    token NUM: u8 = r"[0-9]" => |text| { text.parse()? };
    pub Expr ::= Leaf<NAME> | Leaf<NUM> ;
    Leaf<T>: Expr ::= T => Leaf ;
}

fn main() {}
