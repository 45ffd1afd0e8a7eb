//! `expand`. `.ci/expanded` compiles and tests what it writes.

use crate::{Folder, run};
use std::fs;
use std::path::Path;

const GRAMMAR: &str = "use sentential::grammar;\n// Kept.\n::sentential::grammar!(mod g; S: sentential::Span ::= \"a\" => { span!() };);\nfn after() {}\n";

#[test]
fn the_rest_of_the_file_stays_and_needs_only_the_runtime() {
    let folder = Folder::new();
    let code = run("expand -o -", &folder.file("g.rs", GRAMMAR), &[])
        .has(0, &["\n// Kept.\n#[rustfmt::skip]", "}\nfn after() {}\n"])
        .out;
    assert!(code.contains(concat!("`sentential-runtime = \"=", env!("CARGO_PKG_VERSION"), "\"`")), "{code}");
    assert!(code.contains(concat!("is_version(\"", env!("CARGO_PKG_VERSION"), "\")")), "{code}");
    assert!(!code.contains("sentential::") && !code.contains("grammar!") && !code.contains("::grammar"), "{code}");
}

#[test]
fn a_variable_named_as_the_crate_and_the_item_after_an_import_stay_as_they_are() {
    let folder = Folder::new();
    let expand = |rest: &str| run("expand -o -", &folder.file("g.rs", format!("{GRAMMAR}{rest}")), &[]);
    let function = "fn ratio(sentential: f64, other: f64) -> f64 { sentential / other }\n";
    expand(function).has(0, &[function]);
    for before in ["pub ", "#[cfg(test)]\n"] {
        expand(&format!("{before}use sentential::grammar;\nfn next() {{}}\n"))
            .has(0, &[&format!("{before}use sentential_runtime::{{}};\nfn next()")]);
    }
}

#[test]
fn check_writes_nothing_and_says_whether_the_output_is_current() {
    let folder = Folder::new();
    let (file, output) = (folder.file("g.rs", GRAMMAR), folder.0.path().join("out.rs"));
    let expand = |words| run(words, &file, &[output.to_str().unwrap()]);
    expand("expand --check -o").has(1, &["out.rs is missing"]);
    expand("expand -o").has(0, &[]);
    expand("expand --check -o").has(0, &[]);
    let with_crlf = fs::read_to_string(&output).unwrap().replace('\n', "\r\n");
    fs::write(&output, &with_crlf).unwrap();
    expand("expand --check -o").has(0, &[]);
    folder.file("g.rs", GRAMMAR.replace("\"a\"", "\"b\""));
    expand("expand --check -o").has(1, &["out.rs is out of date"]);
    assert_eq!(fs::read_to_string(&output).unwrap(), with_crlf);
}

#[test]
fn what_cannot_be_expanded_is_an_error_and_leaves_the_output_alone() {
    let folder = Folder::new();
    let output = folder.file("out.rs", "old");
    let expand = |text: &str| run("expand -o", &folder.file("g.rs", text), &[output.to_str().unwrap()]);
    expand("grammar! { mod g; S ::= S S | \"a\"; }").has(1, &["ambiguous", "g.rs:1:"]);
    expand("grammar! { mod g;\nS: u8 ::= \"a\" => { 1 + }; }").has(1, &["g.rs:2:"]);
    expand(&format!("{GRAMMAR} macro_rules! m {{ () => {{ grammar! {{}} }} }}")).has(1, &["within a `macro_rules!`"]);
    expand("fn main() {}").has(2, &["has no `grammar!`"]);
    run("expand -o", &output, &[output.to_str().unwrap()]).has(2, &["would overwrite"]);
    assert_eq!(fs::read_to_string(&output).unwrap(), "old");
}

#[test]
fn the_calculator_has_names_and_not_numbers() {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/calc/main.rs");
    let names =
        ["__byte::STAR | __byte::SLASH =>", "__take_plus(", "values.stack_of_i64", "__production::EXPR_IS_NUM =>"];
    let code = run("expand -o -", &file, &[]).has(0, &names).out;
    for line in code.lines().map(str::trim).filter(|line| !line.contains("b\"")) {
        let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        let has_number_after = |start: &&str| line.split(start).skip(1).any(is_number);
        assert!(
            !["values.", "Token(", "Rule(", "key: ", "__byte == ", "__take_"].iter().any(has_number_after),
            "{line}"
        );
        assert!(!(is_number(line) && line.contains("=>")), "{line}");
    }
}
