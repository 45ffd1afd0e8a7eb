sentential::grammar! {
    mod lang;

    token NUM = r"[0-9]+\b";
    token NAME = r"^[a-z]+$";
    token HEADING = r"(?m)^#+";
    pub Start: () ::= NUM NAME HEADING ;
}

fn main() {}
