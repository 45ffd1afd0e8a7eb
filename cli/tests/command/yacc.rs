//! Yacc files.

use crate::{Folder, generates_what_parses, run};

const STATEMENTS: &str = r#"%token IF "if" ELSE NUM
%%
lines: | lines statement '\n' | lines error '\n';
statement: "if" NUM { enter(); } statement | NUM | "if" NUM '?' statement ELSE statement | "if" NUM '?' statement;
%%
int main() {}
"#;

#[test]
fn check_honours_expect() {
    let folder = Folder::new();
    let check = |flags: &str, expect: &str| {
        run(&format!("check {flags}"), &folder.file("g.y", format!("{expect}\n{STATEMENTS}")), &[])
    };
    check("", "").has(1, &["ambiguous", "`%expect 1`", "LALR(1), 15 states, 1 shift/reduce conflict"]);
    assert_eq!(check("", "%expect 1").has(0, &["g: ok"]).err, "");
    check("--all", "%expect 1").has(0, &["warning: ambiguous"]);
    check("", "%expect 2").has(1, &["expected 2 shift/reduce conflicts, found 1"]);
    run("check", &folder.file("g.y", "%expect 1\n%%\ns: 'a';"), &[]).has(1, &["found 0"]);
}

#[test]
fn a_cycle_does_not_hide_the_conflicts() {
    let folder = Folder::new();
    run("check --all", &folder.file("g.y", "%%\ns: list; list: | list item; item: | 'a';"), &[])
        .has(1, &["derives itself", "5 states, 1 shift/reduce conflict, 1 reduce/reduce conflict", "ambiguous"]);
}

#[test]
fn input_is_written_with_names_aliases_and_characters() {
    let folder = Folder::new();
    let file = folder.file("g.y", format!("%expect 1\n{STATEMENTS}"));
    run("parse --input", &file, &["if NUM ? NUM ELSE IF NUM NUM\nNUM '\\n'"]).has(0, &["accepted"]);
    run("parse --recover --input", &file, &["NUM NUM\nNUM\nELSE\n"]).has(1, &["rejected: 2 errors"]);
    assert!(generates_what_parses(&file, "", "").len() > 1);
}

#[test]
fn converting_and_transforming_give_files_that_check() {
    let folder = Folder::new();
    let file = folder.file("g.y", STATEMENTS);
    let rust = folder.file("g.rs", run("convert --to rust", &file, &[]).has(0, &["/* { enter(); } */"]).out);
    assert_eq!(run("check", &rust, &[]).has(0, &["15 states, no conflicts"]).err, "");
    run("parse --input", &rust, &["IF NUM ? IF NUM ? NUM ELSE NUM\n"]).has(0, &["accepted"]);
    let factored = run("transform --left-factor", &file, &[]).has(0, &["{ enter(); } statement", "int main() {}"]).out;
    run("check", &folder.file("factored.y", factored), &[]).has(1, &["1 shift/reduce conflict"]);
}
