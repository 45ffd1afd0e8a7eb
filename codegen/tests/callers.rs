//! How a grammar without a header gets its name.

use sentential_codegen::{Error, Features, expand_with};

#[test]
fn a_grammar_without_a_header_is_named_by_its_callers() {
    let root = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("callers");
    std::fs::create_dir_all(root.join("outer")).unwrap();
    std::fs::write(root.join("outer.rs"), "mod inner; mod outer;").unwrap();
    let is_declared = |own: &str, inner: &str| {
        std::fs::write(root.join("lib.rs"), format!("mod outer; {own}")).unwrap();
        std::fs::write(root.join("outer/inner.rs"), inner).unwrap();
        let (grammar, features) = (r#"Expr ::= "a";"#.parse().unwrap(), Features { arena: false, serde: false });
        let expansion = expand_with(grammar, features, Some(&root.join("lib.rs")), &Error::to_compile_error);
        expansion.tokens.to_string().contains("pub mod lang")
    };
    assert!(is_declared("", "fn f() { crate::lang::expr::parse(text) }"));
    assert!(is_declared("", "use super::*; fn f() { lang::expr::recover(text) }"));
    assert!(is_declared("", "type Tree = crate::lang::Expr;"));
    assert!(!is_declared("type Tree = lang::Expr;", ""), "this may be another crate");
    for taken in ["mod lang {}", "use other::lang;", "use other::{lang, more};", "use other::lang::{self};"] {
        assert!(!is_declared(taken, "fn f() { crate::lang::expr::parse(text) }"), "{taken}");
    }
}
