//! Imported types in an arena.

sentential::grammar! {
    #[export]
    #[arena]
    mod base;

    token NAME = r"[a-z]";
    pub Expr ::= "-" Expr => Negative | "[" Expr* "]" => List | Copied ;
    Copied: &str ::= name:NAME => { arena.alloc_str(name) } ;
}

sentential::grammar! {
    #[arena]
    mod lang;
    import base;

    pub All: &[Expr] ::= Expr+ ;
    Expr |= "!" Expr => Negative ;
}

#[test]
fn imported_values_are_built_in_the_importers_arena() {
    use base::Expr::{Copied, List, Negative};
    let arena = sentential::Arena::new();
    assert_eq!(lang::all::parse("![a-b]", &arena).unwrap(), [Negative(&List(&[Copied("a"), Negative(&Copied("b"))]))]);
}
