//! The answers and the traces of `core/tests/textbook`.

use crate::{Folder, generates_what_parses, run, textbook};
use serde_json::Value;
use std::collections::BTreeSet;

/// Sets are in any order.
fn sorted(value: &Value) -> Value {
    match value {
        Value::Array(items) if items.iter().all(Value::is_string) => {
            items.iter().filter_map(Value::as_str).collect::<BTreeSet<_>>().into_iter().collect()
        }
        Value::Array(items) => items.iter().map(sorted).collect(),
        Value::Object(entries) => entries.iter().map(|(key, value)| (key, sorted(value))).collect(),
        other => other.clone(),
    }
}

#[test]
fn analyze_gives_every_answer_of_the_textbook() {
    let files = std::fs::read_dir(textbook("any").parent().unwrap()).unwrap().map(|entry| entry.unwrap().path());
    let answers: Vec<_> = files.filter(|path| path.extension().is_some_and(|extension| extension == "json")).collect();
    assert_eq!(answers.len(), 37);
    for path in answers {
        let expected: Value = serde_json::from_str(&std::fs::read_to_string(&path).unwrap()).unwrap();
        let output = run("analyze --format json", &path.with_extension("bnf"), &[]).has(0, &[]);
        assert_eq!(output.err, "", "{}", path.display());
        let found: Value = serde_json::from_str(&output.out).unwrap();
        for (key, value) in expected.as_object().unwrap() {
            assert_eq!(sorted(&found[key]), sorted(value), "{key} of {}", path.display());
        }
    }
}

/// The last column of a trace.
fn actions(out: &str) -> Vec<&str> {
    let is_step = |line: &&str| line.split_whitespace().next().is_some_and(|word| word.parse::<u32>().is_ok());
    out.lines().filter(is_step).filter_map(|line| Some(line.rsplit_once("$  ")?.1)).collect()
}

/// The productions of a trace, as numbers and as text with no spaces.
fn productions(out: &str) -> (Vec<u32>, String) {
    let numbered = actions(out).into_iter().filter_map(|action| action.split_once(' ')?.1.split_once(": "));
    let numbered = numbered.filter_map(|(number, text)| Some((number.parse::<u32>().ok()?, text.replace(' ', ""))));
    let (numbers, texts): (_, Vec<_>) = numbered.unzip();
    (numbers, texts.join(" "))
}

fn trace(flags: &str, grammar: &str, input: &str, status: i32) -> String {
    run(&format!("parse --trace --algorithm {flags} --input"), &textbook(grammar), &[input]).has(status, &[]).out
}

#[test]
fn predictive_traces() {
    let out = trace("ll1_table", "expr-ll1", "id + id * id", 0);
    assert_eq!(actions(&out).len(), 17);
    assert_eq!(productions(&out).1, "E→TE' T→FT' F→id T'→ε E'→+TE' T→FT' F→id T'→*FT' F→id T'→ε E'→ε");
    assert_eq!(trace("ll1_table", "expr-ll1", "id+id*id$", 0), out);
    assert_eq!(productions(&trace("ll1_table", "predict-sets", "a b b d c", 0)).0, [1, 4, 6, 6, 7, 3, 2]);
}

#[test]
fn panic_mode_skips_then_pops() {
    let out = trace("ll1_table --recover", "expr-ll1", ") id * + id", 1);
    let errors: Vec<_> = actions(&out).into_iter().filter(|action| action.starts_with("error")).collect();
    assert_eq!(errors, ["error: skip )", "error: pop F (synch on +)"]);
    assert_eq!(actions(&out).iter().filter(|&&action| action == "match id").count(), 2);
    assert!(out.ends_with("rejected: 2 errors\n"));
    assert_eq!(run("table --algorithm ll1_table", &textbook("expr-ll1"), &[]).out.matches("synch").count(), 9);
}

#[test]
fn backtracking_traces() {
    let out = trace("backtrack", "backtrack-cad", "c a d", 0);
    let expected = [
        "try 2: A → a b",
        "match a",
        "fail: d is not b",
        "reset: give up A → a b",
        "try 3: A → a",
        "match a",
        "match d",
        "accept",
    ];
    assert_eq!(actions(&out)[2..], expected);
    assert_eq!(productions(&trace("backtrack", "backtrack-read", "r e a d", 0)).1, "S→rXd X→oa X→ea");
}

#[test]
fn shift_reduce_traces() {
    let out = trace("slr1", "nested-lists", "( a , ( a , a ) )", 0);
    assert_eq!(productions(&out).1, "S→a L→S S→a L→S S→a L→L,S S→(L) L→L,S S→(L)");
    let out = trace("operator_precedence", "expr-left-recursive", "id + id * id", 0);
    assert_eq!(productions(&out).1, "F→id F→id F→id T→T*F E→E+T");
    assert!(out.contains("+ ⋖ *") && out.contains("* ⋗ $"), "{out}");
}

#[test]
fn an_ambiguous_sum_has_two_leftmost_derivations() {
    let file = textbook("expr-ambiguous");
    run("parse --all --derivation leftmost --input", &file, &["id + id * id"])
        .has(0, &["ambiguous: 2 trees", "⇒ ⟦E + E⟧  ", "⇒ ⟦E * E⟧  "]);
    run("check", &file, &[]).has(1, &["ambiguous"]);
    run("parse --algorithm lalr1 --trace --input id+id*id", &file, &[])
        .has(1, &["chosen in a conflict", "accepted", "not LALR(1)"]);
}

#[test]
fn a_preferred_else_belongs_to_the_inner_if() {
    let (folder, text) = (Folder::new(), std::fs::read_to_string(textbook("dangling-else")).unwrap());
    let file = folder.file("else.bnf", text.replace("e S |", "e S %prefer |"));
    let out = run("parse --algorithm ll1 --trace --input", &file, &["i b t i b t a e a"]).has(0, &[]).out;
    assert_eq!(productions(&out).1, "S→iEtSS' E→b S→iEtSS' E→b S→a S'→eS S→a S'→ε");
}

#[test]
fn tables_are_those_of_the_dragon_book() {
    let out = run("table --algorithm slr1", &textbook("expr-left-recursive"), &[])
        .has(0, &["ACTION", "GOTO", "0  E' → E"])
        .out;
    let rows: Vec<String> = out.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for row in ["0 │ s4 s5 │ 1 2 3", "1 │ s6 acc │", "9 │ r1 s7 r1 r1 │"] {
        assert!(rows.iter().any(|each| each == row), "{out}");
    }
    let merges = ["merges LR(1) states 3, 6", "merges LR(1) states 4, 7", "merges LR(1) states 8, 9"];
    run("table --algorithm lalr1 --items", &textbook("two-as"), &[]).has(0, &merges);
    run("table --algorithm slr1", &textbook("lalr1-not-slr1"), &[]).has(1, &["s6/r5"]);
    run("table --algorithm lr0 --items", &textbook("dangling-else"), &[]).has(1, &["S'' → • S"]);
}

#[test]
fn analyze_says_why() {
    let parts = ["{ +, ε }", "LL(1): yes", "LR(0): no", "FIRST(T' E' )) = { +, *, ) }", ") ∈ FOLLOW(T) because"];
    run("analyze --explain --first", &textbook("expr-ll1"), &["T’E' )"]).has(0, &parts);
    run("analyze", &textbook("left-recursive-hidden"), &[])
        .has(0, &["S is left-recursive: S → N S a, as N can be empty"]);
    let json = |flags: &str| {
        serde_json::from_str::<Value>(
            &run(&format!("analyze --format json {flags}"), &textbook("useless-rules"), &[]).out,
        )
        .unwrap()
    };
    assert_eq!(json("")["first"]["S"], serde_json::json!(["a"]));
    assert_eq!(sorted(&json("--keep-useless")["first"]["S"]), serde_json::json!(["a", "b"]));
    assert_eq!(
        Vec::from_iter(json("--algorithm clr1 --algorithm ll1")["algorithms"].as_object().unwrap().keys()),
        ["ll1", "lr1"]
    );
}

#[test]
fn derivations_mark_the_handle() {
    let forms = ["⇒ ⟦E + T⟧", "⇒ E + ⟦F⟧", "⇒ E + ⟦id⟧", "⇒ ⟦T⟧ + id", "⇒ ⟦id⟧ + id"];
    run("parse --derivation rightmost --input id+id", &textbook("expr-left-recursive"), &[]).has(0, &forms);
}

#[test]
fn transform_prints_only_a_grammar_and_says_whether_it_is_ll1() {
    let output = run("transform --remove-left-recursion", &textbook("expr-left-recursive"), &[])
        .has(0, &["the result is LL(1)"]);
    assert_eq!(output.out, std::fs::read_to_string(textbook("expr-ll1")).unwrap().replace('\r', ""));
    run("transform --left-factor", &textbook("palindromes"), &[]).has(0, &["not LL(1)"]);
}

#[test]
fn generated_sentences_parse_and_cover_every_production() {
    let folder = Folder::new();
    let file = folder.file(
        "sums.bnf",
        "%nonassoc <\n%left +\n%right NEG\nE -> E < E | E + E | - E %prec NEG | ( E ) | i | i d | id",
    );
    let traces = generates_what_parses(&file, "", "--trace");
    assert_eq!(BTreeSet::from_iter(traces.iter().flat_map(|out| productions(out).0)), BTreeSet::from_iter(1..=7));
    let generate = |seed: &str| run("generate --count 30 --seed", &file, &[seed]).has(0, &[]).out;
    assert_eq!(generate("1").lines().count(), 30);
    assert!(generate("1") == generate("1") && generate("1") != generate("2"));
}

#[test]
fn arguments_may_spell_primes_and_epsilon_as_the_grammar_may() {
    let folder = Folder::new();
    let file = folder.file("g.bnf", "S´ -> a S´ | ɛ");
    run("parse --start S´ --input ɛ", &file, &[]).has(0, &["accepted"]);
    run("analyze --first", &file, &["ɛ S´ a"]).has(0, &["FIRST(S' a) = { a }"]);
    run("transform --reduce --rule S´", &file, &[]).has(0, &[]);
}

#[test]
fn no_block_comment_starts_in_a_line_that_is_a_comment() {
    let folder = Folder::new();
    for mark in ["#", "  #", "%", "--", "//"] {
        let file = folder.file("g.bnf", format!("S -> a\n{mark} not /* this\nS -> b\n{mark} */\n/* S -> c */"));
        assert_eq!(run("convert --to bnf", &file, &[]).has(0, &[]).out, "S -> a | b\n", "{mark}");
    }
}

#[test]
fn every_command_refuses_what_precedence_only_hides() {
    let folder = Folder::new();
    let endless = folder.file("endless.bnf", "S -> N S a | b\nN -> ε %prefer");
    let cyclic = folder.file("cyclic.bnf", "%left x\nS -> A x\nA -> A %prec x | a");
    for (file, reason) in [(&endless, "on b: reduce by N → ε forever"), (&cyclic, "A derives itself")] {
        run("check", file, &[]).has(1, &[]);
        assert!(!run("analyze", file, &[]).has(0, &["LALR(1): no", reason]).out.contains(": yes"));
        run("table --algorithm lalr1", file, &[]).has(1, &["LALR(1): no", reason]);
        run("parse --input b", file, &[]).has(1, &[reason]);
    }
}

#[test]
fn every_command_refuses_levels_under_an_algorithm_that_cannot_use_them() {
    let folder = Folder::new();
    let file = folder.file("levels.bnf", "%left +\nS -> a + S | b");
    for algorithm in ["ll1_table", "backtrack"] {
        let reason = format!("`{algorithm}` cannot use precedence levels");
        let run = |words: &str| run(&format!("{words} --algorithm {algorithm}"), &file, &[]);
        run("check").has(1, &["precedence"]);
        run("parse --input b").has(1, &[&reason]);
        run("analyze").has(0, &[": no; 1 precedence level", &reason]);
        run("analyze --format json").has(0, &["\"member\": false", &reason]);
    }
    run("table --algorithm ll1_table", &file, &[]).has(1, &["LL(1): no; 1 precedence level"]);
    run("analyze --algorithm ll1", &file, &[]).has(0, &["LL(1): yes"]);
}
