//! A grammar that `dialect.rs` imports.

sentential::grammar! {
    #[export]
    pub mod products(limit: usize);

    state seen: Vec<u8> = Vec::new();
    token STAR: () = "*";
    token FIGURE = r"[0-9]+";
    left STAR;

    /// Factors.
    pub Product ::= left:Product STAR right:Product => Times | Weight => Factor ;
    Weight: usize ::= FIGURE => { limit } ;
}
