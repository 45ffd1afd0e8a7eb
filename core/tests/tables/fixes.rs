//! Which fixes a report offers, in what order, and for how many conflicts at once.

use crate::from_rust;
use crate::messages::{diagnostics, lints, only_message};
use sentential_core::algorithm::Algorithm::{self, *};
use sentential_core::check::tables;
use sentential_core::diagnostic::{Lint, Note};
use sentential_core::explain::{Listing, Report, conflicts, diagnose};

const TOKENS: &str = r#"skip " "; token ID = r"[a-z]+";"#;

/// Each of its fixes leaves no conflict.
fn only_report(rules: &str, algorithm: Algorithm) -> Report {
    let surface = from_rust(&format!("{TOKENS} {rules}"));
    let mut reports = conflicts(&surface, &tables(&surface, algorithm).unwrap(), Listing::ByCause);
    assert_eq!(reports.len(), 1, "{rules}: {:#?}", Vec::from_iter(reports.iter().map(|it| it.diagnostic.message())));
    for fix in &reports[0].fixes {
        assert!(diagnose(&fix.surface, fix.algorithm).0.is_some(), "{}", fix.help);
    }
    reports.remove(0)
}

fn precedence_lines(help: &str) -> Vec<&str> {
    help.lines().map(str::trim).filter(|line| line.ends_with(';')).collect()
}

#[test]
fn the_fix_that_loses_nothing_comes_first() {
    for (levels, operator, lost) in [
        (r#"left "or"; left "and"; nonassoc "between";"#, "between", "a between a and a or a"),
        (r#"left "or"; left "and"; left "within";"#, "within", "a within a and a or a"),
    ] {
        let alternative = format!(r#"E "{operator}" E "and" E"#);
        let report = only_report(&format!(r#"{levels} E: () ::= E "or" E | E "and" E | {alternative} | ID;"#), Auto);
        let (first, last) = (&report.fixes[0], report.fixes.last().unwrap());
        assert!(
            first.help.ends_with(&format!(r#"`#[prefer] #[prec("{operator}")] {alternative}` in `E`"#)),
            "{}",
            first.help
        );
        assert!(last.help.ends_with(lost), "{}", last.help);
        assert_eq!([first.reading, last.reading], [Some(1), Some(0)]);
    }
}

#[test]
fn each_reading_of_an_operator_gets_a_fix() {
    for rules in [
        r#"E: () ::= E "-" E | ID;"#,
        r#"E: () ::= E "+" E | E "*" E | ID;"#,
        r#"left "+"; E: () ::= E "+" E | E "<>" E | ID;"#,
        r#"left "-"; E: () ::= E "-" E | "~" E | ID;"#,
        r#"E: () ::= E E | ID;"#,
    ] {
        let mut readings = Vec::from_iter(only_report(rules, Auto).fixes.iter().map(|fix| fix.reading));
        readings.sort();
        assert_eq!(readings, [Some(0), Some(1)], "{rules}");
    }
}

#[test]
fn a_token_joins_the_level_of_the_alternative_that_it_continues() {
    for (rules, lines) in [
        (r#"left APP; E: () ::= #[prec(APP)] E E | ID;"#, &["left ID APP;"][..]),
        (
            r#"left APP; E: () ::= #[prec(APP)] E E | E "+" E | ID | "(" E ")";"#,
            &[r#"left "+";"#, r#"left ID "(" APP;"#],
        ),
        (r#"right "else"; E: () ::= E "if" E "else" E | ID;"#, &[r#"right "else" "if";"#]),
        (r#"right CONS; E: () ::= #[prec(CONS)] E "::" E | ID;"#, &[r#"right "::" CONS;"#]),
    ] {
        assert_eq!(precedence_lines(&only_report(rules, Auto).fixes[0].help), lines, "{rules}");
    }
}

#[test]
fn a_fix_that_rejects_its_own_example_is_not_offered() {
    let report = only_report(r#"S: () ::= "if" S | "if" S "else" S | ID;"#, Lalr1);
    assert!(report.fixes.iter().all(|fix| fix.reading == Some(0)), "{}", report.diagnostic.message());
    assert!(!report.fixes.is_empty());
}

/// In a grammar with many layers, a sample of short sentences would hardly hold the lost one.
#[test]
fn a_loss_deep_in_a_grammar_is_found() {
    let layer = |n| format!(r#"L{n}: () ::= L{n} "o{n}" L{next} | L{next};"#, next = n + 1);
    let statements = String::from_iter((0..40).map(|n| format!(r#"| "k{n}" L0 ";""#)));
    let rules = format!(
        r#"S: () ::= "with" "(" Item "," Item ")" ":" | "with" L0 ":" {statements}; Item: () ::= L0 ("as" ID)?; {}
           L15: () ::= ID | "(" L0 "," L0 ")";"#,
        String::from_iter((0..15).map(layer))
    );
    let report = only_report(&rules, Auto);
    let help = Vec::from_iter(report.fixes.iter().map(|fix| fix.help.as_str())).join("\n");
    for lost in ["such as: with ( a , a ) o", "such as: with ( a , a as a ) :"] {
        assert!(help.contains(lost), "{help}");
    }
}

#[test]
fn seven_rules_that_end_in_an_optional_block_are_one_report() {
    let names = Vec::from_iter((0..7).map(|n| format!("D{n}"))).join(" | ");
    for form in [|_| "Body?".to_owned(), |n| format!(r#"["{{" ID "k{n}"? "}}"]"#)] {
        let rules = String::from_iter((0..7).map(|n| format!(r#"D{n}: () ::= "k{n}" ID {};"#, form(n))));
        let rules = format!(r#"File: () ::= Def+; Def: () ::= {names} | Body; Body: () ::= "{{" ID "}}"; {rules}"#);
        let report = only_report(&rules, Auto);
        let message = report.diagnostic.message();
        assert!(message.contains("nothing separates the items of `Def+`"), "{message}");
        assert_eq!(report.fixes[0].help.matches("`#[prefer] ").count(), 7, "{message}");
        assert_eq!(diagnose(&report.fixes[0].surface, Auto).1, []);
    }
}

#[test]
fn an_open_ended_atom_under_seven_layers_is_one_report() {
    let layers = String::from_iter((0..7).map(|n| format!(r#"L{n}: () ::= L{n} "o{n}" L{m} | L{m};"#, m = n + 1)));
    let report = only_report(&format!(r#"{layers} L7: () ::= ID | "fn" L0;"#), Auto);
    let message = report.diagnostic.message();
    assert!(message.contains(r#"nothing marks the end of `L0` in `L7 ::= "fn" L0`"#), "{message}");
    assert!(!report.fixes.is_empty());
}

#[test]
fn seven_rules_for_the_same_symbols_are_one_report() {
    let uses = Vec::from_iter((0..7).map(|n| format!(r#"R{n} "=" "k{n}""#))).join(" | ");
    let rules = String::from_iter((0..7).map(|n| format!(r#"R{n}: () ::= ID | "(" R{n} ")";"#)));
    only_report(&format!("S: () ::= {uses}; {rules}"), Auto);
}

#[test]
fn seven_kinds_of_target_that_look_like_expressions_are_one_report() {
    let kinds = |rule: &str| String::from_iter((0..7).map(|n| format!(r#" | "k{n}" "(" {rule} ")""#)));
    let rules = format!(
        r#"S: () ::= Target+ % "," "=" E | E+ % ","; Target: () ::= ID {} | "[" "]" | "(" ")"; E: () ::= ID {} | "[" "]" | "(" ")" | "!" E;"#,
        kinds("ID"),
        kinds("ID"),
    );
    let report = only_report(&rules, Auto);
    assert!(report.diagnostic.message().contains("can start in the same way"), "{}", report.diagnostic.message());
    assert!(algorithms(&report).contains(&Glr));
}

#[test]
fn conflicts_with_two_causes_stay_two_reports() {
    let rules =
        r#"S: () ::= "if" S ["else" S] | "do" Sum; Sum: () ::= Sum "+" Atom | Atom; Atom: () ::= ID | "fn" Sum;"#;
    assert_eq!(diagnostics(&format!("{TOKENS} {rules}"), Auto).len(), 2);
}

#[test]
fn an_example_has_plain_names_where_keywords_could_be_names() {
    let name = r#"Name: () ::= "key" | Soft | ID; Soft: () ::= "value" | "type";"#;
    for (rules, algorithm) in [
        (r#"S: () ::= ("select" Name Name? | Name)+;"#, Auto),
        (r#"S: () ::= S "+" S | Name;"#, Auto),
        (r#"S: () ::= S S | Name;"#, Auto),
        (r#"S: () ::= Section+; Section: () ::= Name ":" Pair+; Pair: () ::= Name "=" Name;"#, Auto),
        (r#"S: () ::= Name "=" Name | Name "(" ")";"#, Ll1),
    ] {
        let notes = only_report(&format!("{rules} {name}"), algorithm).diagnostic.notes;
        let Some(Note::Example(example)) = notes.iter().find(|note| matches!(note, Note::Example(_))) else {
            panic!("{rules}")
        };
        assert!(["key", "value", "type"].iter().all(|keyword| !example.contains(keyword)), "{rules}: {example}");
    }
}

#[test]
fn under_ll1_the_left_recursive_alternative_without_a_level_is_blamed() {
    for postfix in [r#"E "[" E "]""#, r#"E "." ID"#, r#"E "!""#] {
        let report = only_report(&format!(r#"left "+"; E: () ::= E "+" E | {postfix} | ID;"#), Ll1);
        let blamed = from_rust(&format!(r#"{TOKENS} left "+"; E: () ::= E "+" E | {postfix} | ID;"#));
        assert_eq!(report.diagnostic.place, blamed.rules[0].all_alternatives().nth(1).unwrap().place, "{postfix}");
        assert_eq!((report.fixes.len(), report.fixes[0].algorithm), (1, Ll1), "{postfix}");
    }
}

#[test]
fn an_operator_that_groups_by_its_first_word_says_so_and_its_fix_works_as_printed() {
    let (rules, levels) = (r#"E "=" E | ID"#, r#"right "not"; nonassoc "="; nonassoc "in";"#);
    for (operator, example, fixed) in [
        (r#"#[prec("in")] E "not"? "in" "(" E ")""#, "a = a not in ( a )", r#"E "not"? "in" "(" E ")""#),
        (r#"E "not" "in" E"#, "a = a not in a", r#"E "not" "in" E"#),
        (r#"#[prec("in")] E "not" "null""#, "a = a not null", r#"E "not" "null""#),
    ] {
        let message = only_message(&format!(r#"{TOKENS} {levels} E: () ::= "not" E | {operator} | {rules};"#), Auto);
        assert!(message.starts_with(&format!(r#"`{example}` groups by the level of `"not"`"#)), "{message}");
        assert!(message.contains(r#"`#[prec(NOT)] "not" E`"#) && !message.contains("remov"), "{message}");
        let lines = precedence_lines(&message).concat();
        let left =
            diagnostics(&format!(r#"{TOKENS} {lines} E: () ::= #[prec(NOT)] "not" E | {fixed} | {rules};"#), Auto);
        assert_eq!(left, [], "{operator}");
    }
    // With no level between the two, nothing groups otherwise.
    let body = format!(r#"{TOKENS} right "not"; left "in"; E: () ::= "not" E | E "in" E | E "not" "in" E | ID;"#);
    assert_eq!(lints(&body, Auto), [] as [Lint; 0]);
}

fn algorithms(report: &Report) -> Vec<Algorithm> {
    report.fixes.iter().map(|fix| fix.algorithm).collect()
}

#[test]
fn glr_is_offered_where_more_lookahead_would_do() {
    let arrow = r#"E: () ::= "(" Names ")" "=>" E | "(" E+ % "," ")" | ID; Names: () ::= Names "," Name | Name; Name: () ::= ID | "*" Name;"#;
    let two_tokens = r#"S: () ::= A "x" "y" | B "x" "z"; A: () ::= ID; B: () ::= ID;"#;
    for (rules, algorithm, expected) in [
        (arrow, Auto, &[Glr, Backtrack][..]),
        (arrow, Lalr1, &[Glr, Backtrack]),
        (r#"W: () ::= "a" W "a" | "b" W "b" | ;"#, Auto, &[Glr, Backtrack]),
        (two_tokens, Auto, &[Auto, Glr]),
        // `backtrack` cannot use levels.
        (
            &format!(
                r#"left "+"; {}"#,
                arrow.replacen("| ID;", r#"| ID | E "+" E;"#, 1).replace(r#""=>" E"#, r#""=>" ID"#)
            ),
            Auto,
            &[Glr],
        ),
    ] {
        assert_eq!(algorithms(&only_report(rules, algorithm)), expected, "{rules}");
    }
}

#[test]
fn a_weight_comes_before_the_fixes_that_lose_input() {
    let rules = r#"S: () ::= Type "*" ID ["=" ID] ";" | Product ";"; Type: () ::= ID | Type "!";
        Product: () ::= Product "*" Atom | Atom; Atom: () ::= ID | "(" Atom ")";"#;
    for (algorithm, switch) in [(Auto, "use `#[algorithm(glr)]` and "), (Glr, "")] {
        let report = only_report(rules, algorithm);
        let helps = Vec::from_iter(report.fixes.iter().map(|fix| fix.help.as_str()));
        assert_eq!(helps[0], format!("to take the first reading, {switch}write `#[weight(1)] ID` in `Type`"));
        assert_eq!(helps[1], format!("to take the second reading, {switch}write `#[weight(1)] ID` in `Atom`"));
        assert!(helps[2].contains("#[prefer]") && helps[2].contains("is then rejected"), "{helps:#?}");
    }
}

#[test]
fn glr_is_not_offered_for_an_ambiguity_that_no_weight_decides() {
    for rules in [r#"S: () ::= "if" S | "if" S "else" S | ID;"#, r#"E: () ::= E "-" E | ID;"#] {
        assert!(!algorithms(&only_report(rules, Auto)).contains(&Glr), "{rules}");
    }
}
