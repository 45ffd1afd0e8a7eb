//! A grammar that imports one of another file.

sentential::grammar! {
    pub mod terse(limit: usize, log: &mut Vec<String>);
    import crate::exported::products;

    left "%" STAR;
    pub Row ::= cells:Product+ % "," ;
    pub Cell ::= Weight | "-" => Empty ;
    Product |= left:Product "%" right:Product => Times ;
    override Weight ::= digits:FIGURE => { log.push(digits.into()); digits.len().min(limit) + seen.len() } ;
}

pub fn first(text: &str) -> crate::exported::products::Product {
    let row = terse::row::parse(text, 1, &mut Vec::new()).unwrap();
    row.cells[0].clone()
}
