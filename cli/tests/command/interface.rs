//! What each command prints, and which notation each file is read in.

use crate::{Folder, run, textbook};
use std::path::Path;

/// With one space between words, so that the width of columns does not matter.
#[track_caller]
fn assert_has_lines(out: &str, expected: &[&str]) {
    let lines: Vec<String> = out.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect();
    for line in expected {
        assert!(lines.iter().any(|each| each == line), "no {line:?} in\n{out}");
    }
}

#[test]
fn check_says_what_the_macro_says() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../ui-tests/cases");
    let mut compared = 0;
    for path in cases.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        // The first is a lint of rustc's own, the second is slow, and only the macro knows Cargo's features.
        let is_left_out = ["unused_binding", "too_many_states", "without_its_feature"]
            .iter()
            .any(|name| path.to_str().unwrap().contains(name));
        if is_left_out || path.extension().is_none_or(|extension| extension != "stderr") {
            continue;
        }
        let snapshot = std::fs::read_to_string(&path).unwrap();
        // An error with a code is rustc's.
        let Some(title) = snapshot.lines().next().unwrap().strip_prefix("error: ") else { continue };
        let (status, line) = match title.strip_prefix("use of deprecated constant `_::") {
            Some(warning) => (0, format!("warning: {}", warning.split_once("`: ").unwrap().1)),
            None => (1, format!("error: {title}")),
        };
        run("check", &path.with_extension("rs"), &[]).has(status, &[&line]);
        compared += 1;
    }
    assert!(compared > 90, "{compared}");
}

#[test]
fn the_files_name_tells_its_notation() {
    let folder = Folder::new();
    let (yacc, bnf) = ("%token a\n%%\ns: a { f(); } | s a;", "s -> a | s a");
    for (name, text) in [("g.y", yacc), ("g.yy", yacc), ("g.txt", bnf), ("g", bnf)] {
        run("parse --input", &folder.file(name, text), &["a a"]).has(0, &["accepted"]);
    }
    run("check", &folder.file("g.yy", bnf), &[]).has(1, &[]);
}

#[test]
fn analyze_prints_useless_rules_and_every_set() {
    let out = run("analyze", &textbook("useless-rules"), &[]).has(0, &[]).out;
    assert_has_lines(&out, &["Unproductive: B", "Unreachable: A, C"]);
    let out = run("analyze", &textbook("expr-ll1"), &[]).has(0, &[]).out;
    assert_has_lines(&out, &["Nullable: E', T'", "T' { *, ε } { +, ), $ }", "3 E' → ε { ε } { ), $ }"]);
}

#[test]
fn table_prints_the_ll_and_the_operator_table() {
    let out = run("table --algorithm ll1", &textbook("expr-ll1"), &[]).has(0, &[]).out;
    assert_has_lines(&out, &["Rule │ + │ * │ ( │ ) │ id │ $", "E' │ E' → + T E' │ │ │ E' → ε │ │ E' → ε"]);
    let out = run("table --algorithm operator_precedence", &textbook("expr-left-recursive"), &[]).has(0, &[]).out;
    assert_has_lines(&out, &["Top │ + * ( ) id $", "+ │ ⋗ ⋖ ⋖ ⋗ ⋖ ⋗", "( │ ⋖ ⋖ ⋖ ≐ ⋖"]);
}

#[test]
fn parse_splits_its_input_by_longest_match() {
    let folder = Folder::new();
    let file = folder.file("g.bnf", "S -> a < = b | a <= c");
    for (input, status) in [("a<=c", 0), ("a < = b $", 0), ("a<=b", 1)] {
        run("parse --input", &file, &[input]).has(status, &[]);
    }
}

#[test]
fn parse_all_takes_any_grammar() {
    let folder = Folder::new();
    run("parse --all --input aaa", &folder.file("g.bnf", "S -> S S | S | a | ε"), &[]).has(0, &["Tree 2", "ambiguous"]);
}

#[test]
fn transform_reduces_and_writes_plain_bnf() {
    assert_eq!(run("transform --reduce", &textbook("useless-rules"), &[]).has(0, &[]).out, "S -> a\n");
    let folder = Folder::new();
    let plain = run("transform --ebnf --to-bnf", &folder.file("g.bnf", "S -> a { , a }"), &[]).has(0, &[]).out;
    assert_eq!(plain, "S -> a S'\nS' -> , a S' | ε\n");
}

#[test]
fn convert_goes_round_all_three_notations() {
    let folder = Folder::new();
    let original = "%nonassoc <\n%left +\n%right NEG\nE -> E < E | E + E | - E %prec NEG | id\n";
    let mut file = folder.file("g.bnf", original);
    for (notation, name, part) in [("yacc", "g.y", "%%"), ("rust", "g.rs", "grammar!"), ("bnf", "again.bnf", "->")] {
        file = folder.file(name, run("convert --to", &file, &[notation]).has(0, &[part]).out);
        run("parse --input", &file, &["- id + id < id"]).has(0, &["accepted"]);
        run("parse --input", &file, &["id < id < id"]).has(1, &["rejected"]);
    }
}

#[test]
fn the_report_loads_nothing() {
    let page = run("report -o - --input id", &textbook("expr-ll1"), &[]).has(0, &["</html>"]).out;
    assert!(!page.contains(" src=") && !page.contains("@import"));
    for (opening, rest) in
        ["href=\"", "url("].into_iter().flat_map(|at| page.split(at).skip(1).map(move |rest| (at, rest)))
    {
        assert!(rest.starts_with('#') || rest.starts_with("data:"), "{opening}{rest:.60}");
    }
}
