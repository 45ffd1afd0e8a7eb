//! Grammars that import others, within a file and from those of `--with`.

use crate::{Folder, run};
use std::path::Path;

const BASE: &str = r#"
grammar! { #[export] mod base; skip " "; token N = r"[0-9]+"; left "+";
    pub Sum: () ::= Sum "+" Sum | Atom ;
    Atom: () ::= N ;
    Spare: () ::= "spare" ; }"#;

#[test]
fn imports_are_followed_within_a_file() {
    let file = Path::new("../examples/dialects.rs");
    assert!(!run("check", file, &[]).has(0, &["postgres", "mysql"]).err.contains("warning"));
    run("parse --grammar mysql --input", file, &["select 1 div 2 from t"]).has(0, &["accepted"]);
    run("convert --grammar mysql --to yacc", file, &[]).has(0, &["Expr div Expr"]);
    run("transform --grammar mysql --to-bnf", file, &[]).has(2, &["cannot print a grammar with imports as Rust"]);
    run("expand -o -", file, &[]).has(1, &["a grammar with `import` cannot be expanded"]);
    run("parse --grammar postgres --input", file, &["select 1 div 2 from t"]).has(1, &[]);
}

#[test]
fn with_names_the_file_of_an_imported_grammar() {
    let folder = Folder::new();
    let base = folder.file("base.rs", BASE);
    let with = ["--with", base.to_str().unwrap()];
    let own = folder.file("own.rs", r#"grammar! { mod own; import lib::base; S: () ::= Sum; Atom |= "x"; }"#);
    run("check", &own, &[]).has(1, &["cannot find the grammar `lib::base`", "--with FILE"]);
    run("check", &own, &with).has(0, &[]);
    assert!(!run("table", &own, &with).has(0, &["Atom"]).out.to_lowercase().contains("spare"));
    run("parse", &own, &[with[0], with[1], "--input", "1 + x"]).has(0, &["accepted"]);

    let clash = folder.file("clash.rs", "grammar! { mod clash; import base; S: () ::= Sum;\nSum |= N; }");
    run("check", &clash, &with).has(1, &["ambiguous", "clash.rs:2:8", "base.rs, line 4"]);
}

#[test]
fn an_import_that_cannot_be_followed_says_why() {
    let folder = Folder::new();
    let check = |text: &str, why| run("check --grammar a", &folder.file("g.rs", text), &[]).has(1, &[why]);
    let importer = "grammar! { #[export] mod a; import b; A ::= B; }";
    check(&format!(r#"{importer} grammar! {{ mod b; B ::= "b"; }}"#), "put `#[export]` before `mod b`");
    check(&format!(r#"{importer} grammar! {{ #[export] mod b; import a; B ::= "b"; }}"#), "`b` has errors");
    check(&format!("{importer} {}", r#"grammar! { #[export] mod b; B ::= "b"; }"#.repeat(2)), "several");
}

#[test]
fn an_importer_cannot_change_the_type_of_a_token_or_a_rule() {
    let folder = Folder::new();
    let base = r#"grammar! { #[export] mod base; token N: Vec<Digit<'input>> = r"[0-9]+" => |n| { digits(n) }; A: () ::= N; }"#;
    let check = |line: &str| {
        let text = format!("{base} grammar! {{ mod own; import base; S: () ::= A;\n{line} }}");
        run("check --grammar own", &folder.file("g.rs", text), &[])
    };
    let token = |ty| check(&format!(r#"override token N: {ty} = r"[0-7]+" => |n| {{ octal(n) }};"#));
    for other in ["i64", "Vec<u8>", "Digit<'input>", "&[Digit]"] {
        token(other).has(1, &["`N` keeps its imported type, which is `Vec<Digit<'input>>`", "g.rs:2:19"]);
    }
    for same in ["Vec<Digit<'input>>", "::std::vec::Vec<crate::lexer::Digit<'_>>", "Vec<Digit>"] {
        token(same).has(0, &[]);
    }
    check(r#"override token N: &str = r"[0-7]+";"#).has(1, &["`N` keeps its imported type"]);
    check(r#"override A: u8 ::= N => { 0 };"#).has(1, &["`A` keeps its imported type", "g.rs:2:13"]);
    check(r#"A: u8 |= "x" => { 0 };"#).has(1, &["`A` keeps its imported type", "g.rs:2:4"]);
}
