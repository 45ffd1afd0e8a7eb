//! Files with `grammar!` in them.

use crate::{Folder, generates_what_parses, run};

const GRAMMARS: &str = r#"
// é grammar! { in a comment }
macro_rules! template { ($name:ident) => { grammar! { mod $name; } } }
fn function() {
    grammar! {
        pub mod calc;
        skip r"\s+";
        skip "/*" then comment;
        token NUM: i64 = r"[0-9]+" => |text| { text.parse()? };
        left "+";
        left "*";
        pub Expr: i64 ::= a:Expr "+" b:Expr => { a + b } | a:Expr "*" b:Expr => { a * b } | "(" Expr ")" | NUM ;
        pub List: Vec<i64> ::= "[" Expr* %% "," "]" ;
    }
}
mod inner {
    ::sentential::grammar!(mod types; skip " "; token ID = r"[a-z]+"; contextual ">>";
        Start ::= "type" Type | ID ">>" ID;
        Type ::= ID ["<" Type ">"];);
}
sentential::grammar![mod outside; extern token Tok { "+" = Tok::Plus, NUM = Tok::Num, } S: () ::= NUM+ % "+";];
"#;

#[test]
fn check_finds_every_grammar_and_points_into_the_file() {
    let folder = Folder::new();
    let output = run("check", &folder.file("all.rs", GRAMMARS), &[]).has(0, &["calc: ok", "types: ok", "outside: ok"]);
    assert_eq!((output.out.lines().count(), &*output.err), (3, ""));
    let broken = folder.file("broken.rs", GRAMMARS.replace("\"(\" Expr", "\"(\" Exrp"));
    run("check", &broken, &[]).has(1, &["broken.rs:12:97", "did you mean `Expr`", "types: ok"]);
    run("check --grammar types", &broken, &[]).has(0, &[]);
    run("check --algorithm ll1_table", &folder.file("all.rs", GRAMMARS), &[]).has(1, &["cannot use precedence"]);
}

#[test]
fn check_notes_what_a_preference_and_a_contextual_keyword_lose() {
    let grammar = r#"grammar! { mod g; skip " "; token ID = r"[a-z]+"; contextual "let";
        S: () ::= "let" ID | Type "*" ID ";" | Name "*" ID "!"; Type: () ::= #[prefer] ID | "int"; Name: () ::= ID | "(" ")"; }"#;
    let notes = [
        "note: this `#[prefer]` makes the parser reject `a * a !`",
        r#"note: the contextual keyword `"let"` makes the parser reject `let * a ;`"#,
        "g: ok",
    ];
    let folder = Folder::new();
    run("check", &folder.file("lossy.rs", grammar), &[]).has(0, &notes);
    let allowed = grammar.replace("mod g", "#[allow(lost_input, unusable_alternative)] mod g");
    assert_eq!(run("check", &folder.file("allowed.rs", allowed), &[]).has(0, &["g: ok"]).err, "");
}

#[test]
fn the_other_commands_need_one_grammar() {
    let folder = Folder::new();
    let file = folder.file("all.rs", GRAMMARS);
    run("analyze", &file, &[]).has(2, &["`calc` (line 5)", "--grammar"]);
    run("analyze --grammar clac", &file, &[]).has(2, &["did you mean `calc`"]);
    run("analyze --grammar calc", &file, &[]).has(0, &["Start:        Expr, List"]);
}

#[test]
fn input_goes_through_the_grammars_own_lexer() {
    let folder = Folder::new();
    let file = folder.file("all.rs", GRAMMARS);
    let parse = |flags: &str, input: &str| run(&format!("parse --grammar {flags} --input"), &file, &[input]);
    let tree = "List\n├─ \"[\"\n├─ Expr\n│  └─ NUM \"12\"\n├─ \",\"\n└─ \"]\"\n";
    parse("calc --start List --tree", "[12,]").has(0, &[tree]);
    parse("calc", "(1 2").has(1, &["<input>:1:4", "expected `)`, `*` or `+`, found `2`"]);
    parse("calc --recover --tree", "(1 + 2").has(1, &["\")\" (inserted)"]);
    parse("calc", &format!("{}1{}", "(".repeat(2000), ")".repeat(2000))).has(1, &["rejected"]);
    for algorithm in ["auto", "ll1", "backtrack"] {
        parse(&format!("types --algorithm {algorithm}"), "type a<b<c>>").has(0, &["accepted"]);
        parse(&format!("types --algorithm {algorithm}"), "a > > b").has(1, &["rejected"]);
    }
    parse("calc", "1 /* one */").has(2, &["scanner", "--tokens"]);
    parse("calc --tokens", "NUM + (NUM)").has(0, &["accepted"]);
    parse("outside", "NUM + NUM").has(0, &["accepted"]);
    parse("outside", "1 + 2").has(1, &["names of tokens"]);
    for name in ["calc", "calc --start List", "types", "outside"] {
        assert!(!generates_what_parses(&file, &format!("--grammar {name}"), "").is_empty());
    }
}

#[test]
fn transform_names_each_action_that_it_leaves_out() {
    let folder = Folder::new();
    let output = run("transform --grammar calc --remove-left-recursion", &folder.file("all.rs", GRAMMARS), &[]);
    let output = output.has(0, &["2 actions are left out", "{ a + b }", "{ a * b }", "=> |text| { text.parse()? };"]);
    run("analyze", &folder.file("again.rs", output.out), &[]).has(0, &["ExprTail"]);
}

#[test]
fn depth_and_errors_are_those_of_the_generated_parser_under_every_algorithm() {
    let folder = Folder::new();
    let grammar = |name: &str, more: &str| {
        let header = r#"#[max_depth(3)] mod g; #[display("a number")] token N = r"[0-9]+";"#;
        folder.file(name, format!(r#"grammar! {{ {header} S: () ::= "(" S ")" | N {more}; }}"#))
    };
    let (plain, ambiguous) = (grammar("plain.rs", ""), grammar("ambiguous.rs", r#"| S "+" S"#));
    let algorithms = ["auto", "ll1", "ll1_table", "operator_precedence", "backtrack"].map(|name| (name, &plain));
    for (algorithm, file) in algorithms.into_iter().chain([("backtrack", &ambiguous)]) {
        for command in ["parse --trace", "report -o -"] {
            let parse = |input| run(&format!("{command} -a {algorithm} -i"), file, &[input]);
            parse("((1))").has(0, &[]);
            parse("()").has(1, &["expected `(` or a number, found `)`"]);
            let out = parse("((((((1))))))").has(1, &["nested too deeply: the limit is 3"]).out;
            assert!(
                out.contains("error: nested too deeply") && !out.contains(">accept<") && !out.contains(" accept\n")
            );
        }
    }
    run("parse -a ll1_table --recover -i", &plain, &["())"]).has(1, &["or a number, found `)`", "2 errors"]);
}

#[test]
fn repair_keeps_to_what_a_preference_leaves_of_the_language() {
    let folder = Folder::new();
    let file = folder.file("g.rs", r#"grammar! { mod g; S: () ::= #[prefer] "a" "b" | "a" "c"; }"#);
    run("parse -a ll1 --recover -i ac", &file, &[]).has(1, &["expected `b`, found `c`", "rejected: 1 error"]);
}

#[test]
fn a_transparent_rule_is_left_out_of_the_tree_but_attributes_stay_in_a_rewritten_grammar() {
    let folder = Folder::new();
    let grammar = r##"grammar! { mod g; skip NOTE = "#";
        pub Top ::= #[serde(rename = "m")] #[boxed] inner:Middle => Top | "x" "y" | "x" "z" ;
        #[transparent] #[spans] Middle ::= Leaf+ ;
        Leaf ::= "n" ; }"##;
    let file = folder.file("g.rs", grammar);
    run("parse --tree --input n#", &file, &[]).has(0, &["Top\n└─ Leaf\n"]);
    run("parse --tree --input nn", &file, &[]).has(0, &["Top\n└─ Middle\n"]);
    let kept = ["skip NOTE = ", "#[transparent]", "#[spans]", r#"#[serde(rename = "m")] inner:#[boxed] Middle"#];
    run("transform --left-factor", &file, &[]).has(0, &kept);
}

#[test]
fn precedence_climbing_follows_preferences_and_passes_over_error_alternatives() {
    let folder = Folder::new();
    let tree = |rules: &str, algorithm: &str, input: &str| {
        let file = folder.file("g.rs", format!(r#"grammar! {{ mod g; left "+"; E: () ::= {rules} | "n"; }}"#));
        run(&format!("parse --tree -a {algorithm} -i"), &file, &[input]).has(0, &["accepted"]).out
    };
    for (rules, input) in [
        (r#"#[prefer] "-" E | E "+" E"#, "-n+n"),
        (r#"E "+" E | #[prefer] E "+" "m""#, "n+m"),
        (r#"E "+" error | E "+" E"#, "n+n"),
    ] {
        assert_eq!(tree(rules, "ll1", input), tree(rules, "auto", input), "{rules}");
    }
}
