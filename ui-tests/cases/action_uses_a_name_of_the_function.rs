fn main() {
    const LIMIT: u8 = 9;

    sentential::grammar! {
        mod lang;

        Most: u8 ::= "most" => { LIMIT } ;
    }
}
