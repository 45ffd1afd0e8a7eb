//! What `diagnose` reports, and what it keeps quiet about. `ui-tests` has the wording.

use crate::{from_rust, from_textbook};
use sentential_core::algorithm::Algorithm::{self, *};
use sentential_core::check::{Failure, check, tables};
use sentential_core::diagnostic::{Diagnostic, Lint, Severity};
use sentential_core::explain::{Listing, MAX_REPORTS, conflicts, diagnose};
use sentential_core::notation::rust::read_str;

pub fn diagnostics(body: &str, algorithm: Algorithm) -> Vec<Diagnostic> {
    let (checked, diagnostics) = diagnose(&from_rust(body), algorithm);
    assert_eq!(checked.is_none(), diagnostics.iter().any(Diagnostic::is_error), "{body}");
    diagnostics
}

pub fn lints(body: &str, algorithm: Algorithm) -> Vec<Lint> {
    let lint = |diagnostic: Diagnostic| match diagnostic.severity {
        Severity::Warning(lint) => lint,
        Severity::Error | Severity::Note => panic!("{body}: {}", diagnostic.message()),
    };
    diagnostics(body, algorithm).into_iter().map(lint).collect()
}

pub fn only_message(body: &str, algorithm: Algorithm) -> String {
    match &diagnostics(body, algorithm)[..] {
        [only] => only.message(),
        several => panic!("{body}: {several:#?}"),
    }
}

#[test]
fn ten_operators_are_one_report_whose_lines_work_as_printed() {
    let operators =
        ["+", "-", "*", "/", "%", "==", "<", "&&", "||", "**"].map(|operator| format!("E {operator:?} E | "));
    let rule = format!(r#"E: () ::= {} "n";"#, operators.concat());
    for algorithm in [Auto, Slr1, Ll1] {
        let message = only_message(&rule, algorithm);
        let lines: Vec<&str> = message.lines().map(str::trim).filter(|line| line.ends_with(';')).collect();
        assert_eq!(lines[4..], [r#"left "+" "-";"#, r#"left "*" "/" "%";"#, r#"right "**";"#]);
        assert_eq!(lints(&(lines.concat() + &rule), algorithm), []);
    }
}

/// One reading reveals ever more of the stack, while the other stays behind. Uncounted, that work takes minutes.
#[test]
fn a_search_that_runs_down_the_stack_ends_within_its_steps() {
    let found = diagnostics(r#"Word: () ::= "a" Word "a" | ["b"] "c" Word "b" | {"a"};"#, Auto);
    assert!(found.iter().any(Diagnostic::is_error));
}

#[test]
fn needing_two_tokens_is_not_called_an_ambiguity() {
    let message = only_message(r#"S: () ::= Sec+; Sec: () ::= "id" ":" Item+; Item: () ::= "id" "=" "1";"#, Auto);
    assert!(message.contains("needs 2 tokens of lookahead") && !message.contains("ambiguous"), "{message}");
    let message = only_message(r#"S: () ::= A "x" "x" "y" | B "x" "x" "z"; A: () ::= "a"; B: () ::= "a";"#, Auto);
    assert!(message.contains("needs 3 tokens of lookahead"), "{message}");
}

#[test]
fn reports_are_bounded() {
    let alternatives: Vec<String> = (0..30).map(|n| format!(r#""k{n}" R{n}"#)).collect();
    let rules: String = (0..30).map(|n| format!(r#"R{n}: () ::= "if" R{n} ["else" R{n}] | "go";"#)).collect();
    let reports = diagnostics(&format!("S: () ::= {}; {rules}", alternatives.join(" | ")), Auto);
    assert_eq!(reports.len(), MAX_REPORTS);
    assert!(reports[MAX_REPORTS - 1].message().contains("20 more conflicts are not shown"));
}

#[test]
fn a_fix_that_loses_sentences_says_so() {
    let (_, reports) = diagnose(&from_textbook(include_str!("../textbook/nullable-chain.bnf")), Auto);
    assert!(reports[0].message().contains("some input is then rejected, such as: h b"), "{}", reports[0].message());
}

#[test]
fn a_preferred_repetition_takes_all_it_can() {
    for algorithm in [Auto, Lalr1, Ll1] {
        for list in ["Line*", "Line+", r#"Line+ % ",""#, r#"Line* % ",""#, r#"Line+ %% ",""#, r#"Line* %% ",""#] {
            let body = format!(r#"Line: () ::= "x" | "do" #[prefer] {list};"#);
            assert_eq!(lints(&body, algorithm), [], "{list} under {algorithm}");
        }
    }
}

#[test]
fn tokens_that_tie_are_an_error_only_where_both_can_come() {
    let tokens = r#"token A = r"[a-m]+"; token B = r"[h-z]+"; contextual A B;"#;
    // LALR(1) would have both after `X`, as it merges the two contexts.
    assert_eq!(lints(&format!(r#"{tokens} S: () ::= "1" X A | "2" X B; X: () ::= "0";"#), Auto), []);
    let message = only_message(&format!(r#"{tokens} S: () ::= X A | Y B; X: () ::= "0"; Y: () ::= "0";"#), Auto);
    assert!(message.contains(r#"both can come after `"0"`"#), "{message}");
}

#[test]
fn lexer_errors_come_together_with_conflicts() {
    assert_eq!(diagnostics(r#"token A = r"x*"; E: () ::= E "+" E | A;"#, Auto).len(), 2);
}

#[test]
fn each_anchor_and_lazy_quantifier_is_refused_and_the_pattern_offered_works() {
    let body = |pattern: &str| format!(r#"token T = r"{pattern}"; S: () ::= T;"#);
    // Leaving one of these out would change what is accepted, so no pattern is offered.
    for pattern in ["^a", "a$", r"a\b", r"\Aa", r"a\z"] {
        let message = only_message(&body(pattern), Auto);
        assert!(message.contains("an anchor or a word boundary") && !message.contains("write `r"), "{message}");
    }
    for pattern in ["^a+$", r"\Aa+\z", r"\b\w+\b", "<.*?>", "<.+?>"] {
        let message = only_message(&body(pattern), Auto);
        let advice = message.split_once("write `r\"").and_then(|(_, rest)| rest.split_once("\"`"));
        assert_eq!(lints(&body(advice.unwrap_or_else(|| panic!("{pattern}: {message}")).0), Auto), [], "{pattern}");
    }
    for pattern in ["<a??>", "<a{1,3}?>"] {
        assert!(only_message(&body(pattern), Auto).contains("lazy quantifier\n"), "{pattern}");
    }
}

#[test]
fn every_required_class_is_checked() {
    let errors = |classes: &str| {
        let text = format!(r#"#[require({classes})] mod g; S: () ::= S "+" T | T; T: () ::= "n" | "n" "!";"#);
        Vec::from_iter(diagnose(&read_str(&text).surface.unwrap(), Auto).1.iter().map(Diagnostic::message))
    };
    assert_eq!(errors("slr1, lalr1, lr1"), [""; 0]);
    for classes in ["lr0, slr1", "slr1, lr0"] {
        assert!(matches!(&errors(classes)[..], [only] if only.contains("`#[require(lr0)]`")), "{classes}");
    }
}

#[test]
fn each_warning_has_its_lint_and_can_be_allowed() {
    for (lint, before, after) in [
        (Lint::Unused, r#"S: () ::= "a";"#, r#"U: () ::= "text";"#),
        (Lint::Unused, r#"S: () ::= "a";"#, "U<T>: () ::= T T;"),
        (Lint::Unused, r#"S: () ::= "a";"#, r#"token B = r"b";"#),
        (Lint::UnusedPrecedence, r#"S: () ::= "a" "+";"#, r#"left "+";"#),
        (Lint::UnusedPrecedence, r#"S: () ::= S "+" S | "a" "-";"#, r#"left "+" "-";"#),
        (Lint::UnusedPrecedence, r#"left "+";"#, r#"S: () ::= S "+" S | #[prec("+")] "a";"#),
        (Lint::UnusedPrefer, "", r#"S: () ::= #[prefer] "a" | "b";"#),
        (Lint::UnusedPrefer, "", r#"S: () ::= "a" #[prefer] "b"*;"#),
        (Lint::UnusableAlternative, r#"S: () ::= #[prefer] "a" | A;"#, r#"A: () ::= "a" | "b";"#),
        (Lint::UnusableAlternative, r#"left "b"; left "a"; S: () ::= A+;"#, r#"A: () ::= "a" "b"? | "b";"#),
        (Lint::LostInput, r#"S: () ::= ("+" E)*; E: () ::= E "+" E "!" | "x";"#, r#"right "+";"#),
    ] {
        assert_eq!(lints(&format!("{before} {after}"), Auto), [lint], "{after}");
        assert_eq!(lints(&format!("{before} #[allow({})] {after}", lint.name()), Auto), [], "{after}");
        let surface = read_str(&format!("#[allow({})] mod g; {before} {after}", lint.name())).surface.unwrap();
        assert_eq!(diagnose(&surface, Auto).1, [], "{after}");
    }
}

#[test]
fn what_decides_something_is_not_warned_about() {
    for algorithm in [Auto, Lalr1, Ll1] {
        for body in [
            r#"left "+" "-"; right NEG; E: () ::= E ("+" | "-") E | #[prec(NEG)] "-" E | "n";"#,
            r#"S: () ::= "if" S #[prefer] ["else" S] | "while" S #[prefer] ["else" S] | "go";"#,
            r#"right "?" ":"; E: () ::= E "?" E ":" E | "n";"#,
        ] {
            assert_eq!(lints(body, algorithm), [], "{body} under {algorithm}");
        }
    }
    assert_eq!(lints(r#"S: () ::= (#[prefer] "a"*) ("a" "b")? "c";"#, Auto), []);
    assert_eq!(lints(r#"left "!"; E: () ::= E "!" | "n";"#, Ll1), []);
}

#[test]
fn only_the_root_of_an_unproductive_rule_is_reported() {
    let message = only_message(r#"S: () ::= "a" L | L L; L: () ::= "x" L; T: () ::= S;"#, Auto);
    assert!(message.starts_with("rule `L`"), "{message}");
}

#[test]
fn a_long_chain_of_rules_overflows_no_stack() {
    let rules: String = (0..3000).map(|n| format!("R{n} -> R{} a\n", n + 1)).collect();
    let surface = from_textbook(&format!("{rules}R3000 -> R0 b | c\n"));
    assert!(diagnose(&surface, Auto).0.is_some());
    assert!(diagnose(&surface, Ll1).1[0].message().contains("2989 more steps"));
}

#[test]
fn a_list_with_a_trailing_separator_has_its_conflict_once() {
    assert!(only_message(r#"S: () ::= ("a"+ %% ",") ",";"#, Ll1).contains("FIRST/FOLLOW conflict"));
}

#[test]
fn no_part_of_an_attribute_is_passed_over() {
    for (text, title) in [
        (r#"#[algorithm(ll1), require(lr0)] mod g; S ::= "a";"#, "expected `]`, found `,`"),
        (r#"mod g; left "a"; S ::= #[prec("a"), prefer] "a";"#, "expected `]`, found `,`"),
        (r#"mod g; left "a"; S ::= #[prefer, prec("a")] "a";"#, "expected `]`, found `,`"),
        (r#"mod g; S ::= #[prefer(false)] "a";"#, "expected `]`, found `(`"),
        (r#"mod g; #[display("an s") "too"] S ::= "a";"#, "expected `]`, found `\"too\"`"),
        (
            r#"mod g; S ::= "a" #[prefer] ε;"#,
            "`#[prefer]` is only allowed before an alternative, an optional or a repetition",
        ),
    ] {
        let read = read_str(text);
        assert_eq!(Vec::from_iter(read.diagnostics.iter().map(|error| &error.title)), [title], "{text}");
        assert!(read.has_header, "{text}");
    }
}

#[test]
fn the_words_of_the_notation_are_no_names() {
    assert!(only_message(r#"S ::= L<"a">; L<error> ::= error;"#, Auto).contains("cannot be used as a name"));
    assert!(only_message(r#"S ::= "a" x:ε;"#, Auto).contains("cannot be bound"));
}

#[test]
fn literals_are_one_token_just_if_they_match_the_same_texts() {
    for (literals, count) in
        [(r#""ſk" "SK""#, 1), (r#""ΑΣ" "ας" "ασ""#, 1), (r#""İ" "i\u{307}""#, 2), (r#""ı" "i""#, 2)]
    {
        let surface = read_str(&format!("#[ignore_case] mod g; S: () ::= {literals};")).surface.unwrap();
        let (checked, diagnostics) = diagnose(&surface, Auto);
        assert_eq!(diagnostics, [], "{literals}");
        assert_eq!(checked.unwrap().grammar.used_tokens().skip(1).count(), count, "{literals}");
    }
}

/// Its automaton is small, but those of some fixes would have thousands of split states.
#[test]
fn a_fix_whose_automaton_explodes_is_given_up() {
    let body = r#"
        R0: () ::= "a" R1 "x0"? | "b" R1 ;
        R1: () ::= "a" R2 "x1"? | "b" R2 ;
        R2: () ::= | R3 "x2"? | "b" R3 ;
        R3: () ::= "a" R4 "x3"? "c" R4 ;
        R4: () ::= "a" R5 "x4"? | "b" R5 ;
        R5: () ::= "a" R6 "x5"? | "b" R6 ;
        R6: () ::= "a" R1 R7 "x6"? | "b" R7 ;
        R7: () ::= "a" R8 "x7"? | "b" R8 ;
        R8: () ::= "a" R9 "x8"? | "b" R9 ;
        R9: () ::= "a" R10 "x9"? | "b" R10 ;
        R10: () ::= "a" R11 "x10"? | "b" R11 ;
        R11: () ::= R5 "a" R12 "x11"? R3 | "b" R12 ;
        R12: () ::= "a" R13 "x12"? | "b" ("a"|) R13 ;
        R13: () ::= "a" R14 "x13"? | "b" R14 ;
        R14: () ::= "z" ;"#;
    let surface = from_rust(body);
    let Err(Failure::Conflicts(checked)) = check(&surface, MinimalLr1) else { panic!("it has conflicts") };
    let fixes =
        Vec::from_iter(conflicts(&surface, &checked, Listing::ByCause).into_iter().flat_map(|report| report.fixes));
    assert!(!fixes.is_empty());
    for fix in fixes {
        let automaton = tables(&fix.surface, fix.algorithm).unwrap().automaton;
        assert!(automaton.is_none_or(|automaton| automaton.states.len() < 1_000), "{}", fix.help);
    }
}
