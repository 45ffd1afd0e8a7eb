//! `glr`, layout tokens, guards, and what a grammar adds to its errors.

use crate::{Folder, generates_what_parses, run};

const ARROWS: &str = r#"grammar! { #[algorithm(glr)] mod arrows; skip " "; token NAME = r"[a-z]+"; left "<" ">";
    pub Expr: () ::= "(" NAME ")" "=>" Expr | Compare;
    Compare: () ::= Compare "<" Compare | Compare ">" Compare | "(" Expr ")" | NAME
                  | #[weight(1)] NAME "<" NAME ">" "(" Expr ")"; }"#;

const BLOCKS: &str = r#"grammar! { mod blocks; skip r"\s+"; #[joins_lines] skip "\\\n"; token NAME = r"[a-z]+";
    newline NL; indent INDENT #[display("less indentation")] DEDENT; brackets "(" ")";
    pub File: () ::= Stmt+; Stmt: () ::= NAME NL | "(" NAME* ")" NL | "if" NAME NL INDENT Stmt+ DEDENT; }"#;

#[test]
fn check_and_the_report_list_where_the_parser_looks_ahead() {
    let folder = Folder::new();
    let (file, choice) = (folder.file("arrows.rs", ARROWS), r#"looks ahead before `")"`: whether to continue in"#);
    run("check", &file, &[]).has(0, &[choice, "arrows: ok (GLR", "with several readings"]);
    run("report -o -", &file, &[]).has(0, &["Where the parser looks ahead", "whether to continue in"]);
    run("analyze --algorithm glr", &file, &[]).has(0, &["with several readings"]);
    let unweighted = folder.file("unweighted.rs", ARROWS.replace("#[weight(1)]", ""));
    run("check", &unweighted, &[]).has(1, &["ambiguous grammar", "a < a > ( a )"]);
    assert!(run("analyze --algorithm glr", &unweighted, &[]).out.contains("both fit one text"));
}

#[test]
fn a_trace_shows_the_readings() {
    let folder = Folder::new();
    let file = folder.file("arrows.rs", ARROWS);
    let lines = ["(chosen by looking ahead)", "reading 1: shift", "(goes on)", r#"(takes 1 token, but not "=>")"#];
    run("parse --trace --input", &file, &["(a) => b"]).has(0, &lines);
    run("parse --trace --input", &file, &["(a) < b"]).has(0, &[r#"(takes 1 token, but not "<")"#, "accepted"]);
    run("parse --trace --input", &file, &["f<t>(x)"]).has(0, &["fits too, but does not weigh more"]);
    run("parse --input", &file, &["(a) b"]).has(1, &["expected `<`, `=>`, `>` or end of input, found `b`"]);
    run("parse --recover --tree --input", &file, &["(a => b"]).has(1, &["missing", "rejected: 1 error"]);
    generates_what_parses(&file, "", "");
}

#[test]
fn a_textbook_grammar_can_be_parsed_by_glr() {
    let folder = Folder::new();
    let palindromes = folder.file("even.bnf", "S -> a S a | b S b | ε\n");
    run("parse --algorithm glr --input", &palindromes, &["a b b b b a"]).has(0, &["accepted"]);
    run("parse --algorithm glr --input", &palindromes, &["a b b"]).has(1, &["found end of input"]);
    let sums = folder.file("sums.bnf", "E -> E + E | n\n");
    run("parse --algorithm glr --input", &sums, &["n + n + n + n"])
        .has(1, &["`n + n + n` can be read as `E` in two ways"]);
}

#[test]
fn lines_and_indentation_are_read_and_generated() {
    let folder = Folder::new();
    let file = folder.file("blocks.rs", BLOCKS);
    let text = "if a\n  (b\nc)\n  if \\\nd\n    e\nf";
    for algorithm in ["auto", "ll1_table", "backtrack"] {
        let parse = format!("parse --tree --algorithm {algorithm} --input");
        run(&parse, &file, &[text]).has(0, &["INDENT", "accepted"]);
        run(&parse, &file, &["if a\n    b\n  c"]).has(1, &["matches no open block", ":3:3"]);
        run(&parse, &file, &["if a\n  b\n    c"]).has(1, &["less indentation", "found an indented line"]);
    }
    let generated = run("generate", &file, &[]).has(0, &["\\n  "]);
    assert!(!generated.err.contains("error"), "{}", generated.err);
}

#[test]
fn a_rewritten_grammar_keeps_its_declarations() {
    let folder = Folder::new();
    let kept = [
        "#[joins_lines] skip",
        "newline NL;",
        r#"indent INDENT #[display("less indentation")] DEDENT;"#,
        r#"brackets "(" ")";"#,
    ];
    run("transform --left-factor", &folder.file("blocks.rs", BLOCKS), &[]).has(0, &kept);
    run("transform --to-bnf", &folder.file("arrows.rs", ARROWS), &[]).has(0, &["#[weight(1)] NAME"]);
    run("convert --to yacc", &folder.file("arrows.rs", ARROWS), &[]).has(0, &["weights do not carry over"]);
}

#[test]
fn guards_are_false_and_errors_have_the_grammars_own_words() {
    let grammar = r##"grammar! { mod g; state n: u8 = 0; skip " "; skip NOTE = r"#.*";
        token NAME = r"[a-z]+"; token TYPE = NAME if |_| { *n > 0 }; #[error("write `+`")] token BAD = "&";
        #[display("an operator")] left "+" "-";
        pub Stmt: () ::= (Expr | TYPE) #[help("end it")] ";" @{ *n += 1 }; Expr: () ::= Expr ("+" | "-") Expr | NAME; }"##;
    let folder = Folder::new();
    let file = folder.file("g.rs", grammar);
    run("parse --tree --input", &file, &["a + b; # c"]).has(0, &["takes every guard as false", "accepted"]);
    run("parse --input", &file, &["a b"]).has(1, &["expected an operator or `;`", "end it"]);
    run("parse --input", &file, &["a & b;"]).has(1, &["write `+`"]);
}
