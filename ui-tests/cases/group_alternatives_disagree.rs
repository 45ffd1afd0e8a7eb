sentential::grammar! {
    mod lang;

    token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };
    token ID = r"[a-z]+";

    Atom: String ::= atom:(NUM | ID) => { atom.to_string() } ;
}

fn main() {}
