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

#[test]
fn an_action_in_the_middle_is_called_by_its_code() {
    let folder = Folder::new();
    let rules =
        "s: 'a' { one(); } 'b' 'c' | 'a' {\n one(); } 'b' 'd' | 'a' { a_very_long_name_of_a_function(); } 'b' 'e';";
    let file = folder.file("g.y", format!("%%\n{rules}\nunused: 'x' {{ x(); }} 'y';"));
    let parts = ["`{ one(); }`", "{ one(); }#2", "{ a_very_long_name_of_a_… }", "`unused` is never used"];
    assert_eq!(run("check", &file, &[]).has(1, &parts).err.matches("never used").count(), 1);
    for words in ["check", "analyze", "table", "parse --trace -i abc", "generate", "transform --reduce", "report -o -"]
    {
        let output = run(words, &file, &[]);
        assert!(output.status < 2 && !(output.out + &output.err).contains("$@"), "{words}");
    }
}

#[test]
fn no_directive_is_passed_over_in_silence() {
    let folder = Folder::new();
    let check = |text: &str| run("check", &folder.file("g.y", text), &[]);
    check("%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'n';").has(1, &["1 shift/reduce conflict"]);
    check("%no-default-prec\n%default-prec\n%left '+'\n%%\ne: e '+' e | 'n';").has(0, &["no conflicts"]);
    check("%define lr.type { ielr }\n%%\ns: 'a';").has(0, &["minimal LR(1)"]);
    check("%define lr.type ilr\n%%\ns: 'a';").has(1, &["expected `lalr`, `ielr` or `canonical-lr`, found `ilr`"]);
    check("%token END 0x0\n%%\ns: 'a' END;").has(0, &["the end of input to Bison"]);
    check("%new-fangled x\n%%\ns: 'a';").has(0, &["is ignored"]);
    check("%%\ns: %emtpy | 'a' s;").has(1, &["did you mean `%empty`"]);
    check("%%\ns: 'a' %new-fangled 'b';").has(1, &["unknown directive"]);
    check("%%\ns: 'a'; %prec 'a'").has(1, &["inside an alternative"]);
    check("%%\ns: 'a' %type <n> s | 'b';").has(1, &["found `|`"]);
}

#[test]
fn expect_does_not_excuse_an_endless_reduction() {
    let folder = Folder::new();
    let file = folder
        .file("g.y", "%left 'b'\n%expect 1\n%%\ntop: s | 'i' e;\ne: e '+' e | 'x';\ns: n s 'a' | 'b';\nn: %prec 'b';");
    let checked = run("check", &file, &[]).has(1, &["1 shift/reduce conflict", "an empty `n` forever"]);
    assert!(!checked.err.contains("%expect"), "{}", checked.err);
    run("table", &file, &[]).has(1, &["endless reduction"]);
}
