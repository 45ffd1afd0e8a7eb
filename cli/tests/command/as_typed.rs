//! Grammars as people type them. The files are in `typed`.

use crate::{Folder, Output, finish, run, textbook};
use std::path::Path;
use std::process::Command;

fn on(name: &str, words: &str) -> Output {
    run(words, &Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/typed").join(name), &[])
}

#[test]
fn course_notes_are_read_without_a_message() {
    let cases = [
        ("numbers-after-alternatives.bnf", "analyze --compact", "12 states"),
        ("rules-on-one-line.bnf", "analyze --compact", "Nullable:     P, Q"),
        ("slash-for-or.bnf", "analyze --or /", "SLR(1): yes; 12 states"),
        ("math-signs.bnf", "parse --input=-id*id", "accepted"),
        ("range.ebnf", "parse --ebnf --input 42", "accepted"),
        ("name-on-its-own-line.ebnf", "parse --ebnf --input a=b", "accepted"),
        ("line-splice.y", "check", "ok"),
        ("frontmatter.rs", "check", "g: ok"),
    ];
    for (name, words, printed) in cases {
        assert_eq!(on(name, words).has(0, &[printed]).err, "", "{name}");
    }
    on("subscripts.bnf", "transform --compact --remove-left-recursion")
        .has(0, &["S -> β₁ S' | β₂ S'", "result is LL(1)"]);
    on("slash-for-or.bnf", "analyze").has(1, &["`--or /`"]);
    on("one-semicolon-missing.ebnf", "parse --ebnf --input a,b")
        .has(0, &["accepted", "`item` lacks the `;`", ".ebnf:2:"]);
}

#[test]
fn a_look_alike_matches_unless_the_grammar_has_both() {
    let folder = Folder::new();
    let parse = |grammar: &str, input| run("parse --input", &folder.file("g.bnf", grammar), &[input]);
    parse("S -> a - b <= c", "a−b≤c").has(0, &["accepted"]);
    parse("S -> a < b | a ≤ c", "a<=c").has(0, &["accepted"]);
    parse("S -> a - b | a − c", "a−c").has(0, &["accepted"]);
    parse("S -> a - b | a − c", "a-c").has(1, &["expected `b`"]);
    parse("S -> a - b | a − c", "a–b").has(1, &["`–`, which is not a token"]);
}

#[test]
fn a_file_of_another_tool_gets_one_error_that_names_it() {
    let cases = [
        ("ABNF", "abnf", "greeting = \"hi\" 1*SP name\nname = 1*ALPHA\n"),
        ("ABNF", "abnf", "; digits\ndigit = %x30-39\n"),
        ("ANTLR", "g4", "grammar Sums;\nsum : INT ('+' INT)* ;\nINT : [0-9]+ ;\n"),
        ("lalrpop", "lalrpop", "use std::str::FromStr;\ngrammar;\npub Term: i32 = { <n:Num> => n, };\n"),
        ("pest", "pest", "sum = { int ~ (\"+\" ~ int)* }\nint = @{ ASCII_DIGIT+ }\n"),
        ("Lemon", "y", "%token_type {int}\nsum(A) ::= sum(B) PLUS INT(C). { A = B + C; }\n"),
        ("Menhir", "mly", "%token <int> INT\n%start <int> main\n%%\nmain: i = INT { i }\n"),
        ("flex", "l", "%option noyywrap\n%%\n[0-9]+ { return INT; }\n"),
    ];
    let folder = Folder::new();
    for (tool, extension, text) in cases {
        for name in [format!("g.{extension}"), "g.txt".to_owned()] {
            let output = run("check", &folder.file(&name, text), &[]).has(1, &[tool, "help:"]);
            assert_eq!(output.err.matches("error").count(), 1, "{}", output.err);
        }
    }
    run("check", &folder.file("g.txt", "sum ::= INT. { done(); }\n"), &[]).has(1, &["Lemon"]);
    run("check --ebnf", &folder.file("g.txt", "<real> ::= d . { d }\n"), &[]).has(0, &["ok"]);
    on("other-format.abnf", "check --from bnf").has(0, &["ok"]);
    run("check", &folder.file("g.txt", "P = 2*T\nT = x\n"), &[]).has(0, &["ok"]);
}

#[test]
fn an_empty_language_can_still_be_worked_on() {
    on("empty-language.bnf", "table --algorithm ll1").has(1, &["`--keep-useless`"]);
    on("empty-language.bnf", "table --algorithm ll1 --keep-useless").has(1, &["M[S, a]"]);
    on("empty-language.bnf", "transform --inline X --left-factor --keep-useless")
        .has(0, &["S -> a S' | b S", "X -> a | b", "the result is LL(1)"]);
    run("transform --remove-left-recursion --keep-useless", &Folder::new().file("g.bnf", "S -> S a | b S"), &[])
        .has(0, &["S -> b S S'"]);
}

#[test]
fn analyze_and_check_say_what_the_macro_does() {
    on("multiplied-out.rs", "analyze")
        .has(0, &["\nLR(1): no", r#"`auto` takes the grammar, because it first multiplies out `"pub"?`"#]);
    on("multiplied-out.rs", "check").has(0, &["the macro generates "]);
    on("frontmatter.rs", "check").has(0, &["the macro generates recursive descent"]);
    on("frontmatter.rs", "check -a lalr1").has(0, &["the macro generates shift-reduce tables"]);
}

#[test]
fn an_algorithm_goes_by_its_names_in_textbooks() {
    let names = [("SLR", "SLR(1)"), ("lalr", "LALR(1)"), ("LL(1)", "LL(1)"), ("LR(0)", "LR(0)"), ("CLR", "LR(1)")];
    for (name, class) in names.into_iter().chain([("operator-precedence", "operator precedence")]) {
        run("analyze --algorithm", &textbook("expr-ll1"), &[name]).has(0, &[&format!("\n{class}: ")]);
    }
    run("check --algorithm lalr2", &textbook("expr-ll1"), &[]).has(2, &["'lalr1'"]);
}

#[test]
fn parse_on_an_ambiguous_grammar_points_to_all() {
    for algorithm in ["auto", "glr"] {
        run("parse -i id+id+id --algorithm", &textbook("expr-ambiguous"), &[algorithm]).has(1, &["`parse --all`"]);
    }
}

/// Each with whether Bison takes it, and then with its states and conflicts, as `check` counts them.
const YACC: [(&str, Option<&str>); 17] = [
    (include_str!("typed/conflict-in-dead-state.y"), Some("4 states, no conflicts")),
    (include_str!("typed/line-splice.y"), Some("3 states")),
    ("%%\ns: 'a' { /\\\n* } *\\\n/ <% } } ;", Some("3 states")),
    ("%expect 0x1\n%%\ne: e '+' e | 'n';", Some("5 states, 1 shift/reduce")),
    ("%%\ne: e '+' e %expect 1 | 'n';", Some("5 states, 1 shift/reduce")),
    ("%%\ne: e '+' e %expect 2 | 'n';", None),
    ("%expect 1\n%%\ne: e '+' e | 'n' %expect 1;", None),
    ("%expect 0\n%%\ne: e '+' e %expect 1 | 'n';", None),
    ("%%\ns: 'a' %expect 1 { x(); } 'b' | 'a' 'b' 'c';", Some("7 states, 1 shift/reduce")),
    ("%glr-parser\n%%\ns: a | b;\na: 'x' %expect-rr 1;\nb: 'x' %expect-rr 1;", Some("5 states, 1 reduce/reduce")),
    ("%%\ns: s[/* the */ left // one\n] 'a' { $left; } | 'a';", Some("4 states")),
    ("%%\ns: s[a b] 'a' | 'a';", None),
    ("%glr-parser\n%%\ns: %? { yes() } 'a' { x(); } %?{ no() };", Some("5 states")),
    ("%nterm <int> x y\n%%\ns: t | 'b' u;\nt: x 'a';\nu: 'c' | t;", Some("5 states")),
    ("%nterm x\n%%\ns: x;", None),
    ("%nterm x\n%%\ns: x;\nt: 'a';\ns: t t;", Some("5 states")),
    ("%glr-parser\n%%\ns: 'a' %dprec <f>;", None),
];

#[test]
fn the_corners_of_yacc_are_read() {
    let folder = Folder::new();
    for (text, size) in YACC {
        run("check", &folder.file("g.y", text), &[]).has(size.is_none().into(), size.as_slice());
    }
}

#[test]
#[ignore = "needs bison"]
fn bison_agrees_on_those_corners() {
    let folder = Folder::new();
    for (text, size) in YACC {
        let file = folder.file("g.y", text);
        let bison =
            finish(Command::new("bison").args(["--report=state", "-o"]).arg(file.with_extension("c")).arg(&file));
        assert_eq!(bison.status == 0, size.is_some(), "{text}\n{}", bison.err);
        let Some(size) = size else { continue };
        let report = std::fs::read_to_string(file.with_extension("output")).unwrap();
        let states = report.lines().filter(|line| line.starts_with("State ") && !line.contains(':')).count();
        // Bison has a state after the end of input.
        assert!(size.starts_with(&format!("{} states", states - 1)), "{text}: {states}");
    }
}

#[test]
fn a_glr_parser_of_bison_becomes_one_with_weights() {
    let folder = Folder::new();
    let rules =
        "%%\ns: call %dprec 1 | cast %dprec 2 | 'n' 'n';\ncall: 'n' '(' 'n' ')';\ncast: type '(' 'n' ')';\ntype: 'n';";
    let convert = |text: &str| run("convert --to rust", &folder.file("g.y", text), &[]).has(0, &[]).out;
    let rust = convert(&format!("%glr-parser\n{rules}"));
    assert!(rust.contains("#[algorithm(glr)]") && rust.contains("#[weight(2)] cast"), "{rust}");
    run("parse --tree -i n(n)", &folder.file("g.rs", rust), &[]).has(0, &["cast"]);
    let merged =
        convert(&format!("%glr-parser\n{}", rules.replace("%dprec 1", "%merge <f>").replace("%dprec 2", "%merge <f>")));
    run("parse --tree -i n(n)", &folder.file("g.rs", merged), &[]).has(0, &["call"]);
    assert!(!convert(rules).contains("weight"));
    let dead_state = convert(include_str!("typed/conflict-in-dead-state.y"));
    run("check", &folder.file("g.rs", dead_state), &[]).has(0, &["no conflicts"]);
}
