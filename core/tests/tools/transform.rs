use crate::language::{language, random_grammar};
use crate::support::rng::Rng;
use crate::{lowered, read};
use sentential_core::analysis::{Sets, Useless, left_recursion};
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::{Lists, lower};
use sentential_core::notation::{Notation, Surface, print};
use sentential_core::transform::{Rewritten, Scope, inline, left_factor, reduce, remove_left_recursion, to_bnf};

type Rewrite = fn(&Surface, Scope) -> Result<Rewritten, Diagnostic>;

fn in_mixed_case(text: &str, rng: &mut Rng) -> String {
    let letters =
        text.chars().map(|c| if matches!(c, 'a' | 'b') && rng.one_in(2) { c.to_ascii_uppercase() } else { c });
    "#[ignore_case] ".chars().chain(letters).collect()
}

/// Rewrites random grammars, reads the printed results back, compares languages, and hands them to `check`.
fn keeps_the_language(seed: u64, rewrite: Rewrite, check: impl Fn(&Surface) -> bool) {
    let (mut rng, mut changed) = (Rng::new(seed), 0);
    for _ in 0..250 {
        let notation = *rng.pick(&[Notation::Rust, Notation::Textbook]);
        let mut text = random_grammar(&mut rng, notation == Notation::Rust);
        if notation == Notation::Rust && rng.one_in(2) {
            text = in_mixed_case(&text, &mut rng);
        }
        let before = read(notation, &text);
        let Ok(grammar) = lower(&before, Lists::LeftRecursive) else { continue };
        let scope = if rng.one_in(4) { Scope::Rule(rng.below(before.rules.len())) } else { Scope::All };
        let rewritten = match rewrite(&before, scope) {
            Ok(rewritten) => rewritten,
            Err(error) if error.title.contains("derives no sentence") => {
                assert!(!Useless::find(&grammar).unproductive.is_empty(), "{text}");
                continue;
            }
            Err(error) if error.title.contains("too large") || error.title.contains("uses itself") => continue,
            Err(error) => panic!("{text}{error:?}"),
        };
        let printed = print::grammar(&rewritten.surface);
        if printed.len() > 10_000 {
            continue;
        }
        let after = read(notation, &printed);
        lowered(&after);
        assert_eq!(language(&before), language(&after), "{text}became\n{printed}");
        assert!(scope != Scope::All || check(&after), "{text}became\n{printed}");
        changed += usize::from(!rewritten.changed.is_empty() || after.rules.len() != before.rules.len());
    }
    assert!(changed > 30, "only {changed} grammars were changed");
}

#[test]
fn to_bnf_keeps_the_language_and_leaves_no_ebnf() {
    keeps_the_language(1, to_bnf, |after| !print::uses_ebnf(after));
}

#[test]
fn reducing_keeps_the_language_and_leaves_nothing_useless() {
    keeps_the_language(2, reduce, |after| Useless::find(&lowered(after)).is_empty());
}

#[test]
fn removing_left_recursion_keeps_the_language_and_leaves_none() {
    keeps_the_language(3, remove_left_recursion, |after| {
        let grammar = lower(after, Lists::RightRecursive).unwrap();
        left_recursion(&grammar, &Sets::new(&grammar)).is_empty()
    });
}

#[test]
fn factoring_keeps_the_language_and_leaves_no_common_start() {
    keeps_the_language(4, left_factor, |after| {
        after.rules.iter().all(|rule| {
            let first =
                |index: usize| rule.alternatives[index].terms.first().map(|term| print::term(term, Notation::Rust));
            (0..rule.alternatives.len()).all(|a| (0..a).all(|b| first(a) != first(b)))
        })
    });
}

#[test]
fn inlining_keeps_the_language() {
    keeps_the_language(5, |surface, users| inline(surface, surface.rules.len() - 1, users), |_| true);
}

fn rewritten(rewrite: Rewrite, notation: Notation, text: &str) -> String {
    print::grammar(&rewrite(&read(notation, text), Scope::All).unwrap().surface)
}

#[test]
fn results_are_those_of_the_dragon_book() {
    let cases: [(Rewrite, _, _); 4] = [
        (remove_left_recursion, "E -> E + T | T\nT -> id", "E -> T E'\nE' -> + T E' | ε\nT -> id\n"),
        (
            remove_left_recursion,
            "S -> A a | b\nA -> A c | S d | ε",
            "S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε\n",
        ),
        (left_factor, "S -> i E t S | i E t S e S | a\nE -> b", "S -> i E t S S' | a\nS' -> e S | ε\nE -> b\n"),
        (remove_left_recursion, "S -> S a | S'\nS' -> b", "S -> S' S''\nS'' -> a S'' | ε\nS' -> b\n"),
    ];
    for (rewrite, before, after) in cases {
        assert_eq!(rewritten(rewrite, Notation::Textbook, before), after);
    }
}

#[test]
fn no_alternative_is_written_twice_in_rust_notation() {
    let inline_last: Rewrite = |surface, users| inline(surface, surface.rules.len() - 1, users);
    let cases: [(Rewrite, _, _); 2] = [
        (inline_last, r#"S: () ::= T "a" | "a"; T: () ::= (ε);"#, r#"S: () ::= (ε) "a" ;"#),
        (to_bnf, r#"S: () ::= ("a" | ε)? "b";"#, r#"SOpt: () ::= "a" | ε ;"#),
    ];
    for (rewrite, rules, rule) in cases {
        let printed = rewritten(rewrite, Notation::Rust, &format!("mod g; {rules}"));
        assert!(printed.contains(rule), "{printed}");
    }
}

#[test]
fn literals_that_differ_in_case_are_one_token_under_ignore_case() {
    let inline_last: Rewrite = |surface, users| inline(surface, surface.rules.len() - 1, users);
    let cases: [(Rewrite, _, _); 3] = [
        (inline_last, r#"S: () ::= T "é" | "x" "É"; T: () ::= "X";"#, r#"S: () ::= "x" "é" ;"#),
        (inline_last, r#"S: () ::= T | ("a" | "b")+; T: () ::= ("A" | "B")+;"#, r#"S: () ::= ("A" | "B")+ ;"#),
        (left_factor, r#"S: () ::= "if" "a" | "IF" "b";"#, r#"S: () ::= "if" SRest ;"#),
    ];
    for (rewrite, rules, rule) in cases {
        let printed = rewritten(rewrite, Notation::Rust, &format!("#[ignore_case] mod g; {rules}"));
        assert!(printed.contains(rule), "{printed}");
        assert!(!rewritten(rewrite, Notation::Rust, &format!("mod g; {rules}")).contains(rule));
    }
}

#[test]
fn an_action_is_kept_or_reported() {
    let text = r#"mod g; E: i64 ::= a:E "+" b:T => { a + b } | T; T: i64 ::= "1" => { 1 };"#;
    let rewritten = remove_left_recursion(&read(Notation::Rust, text), Scope::All).unwrap();
    let printed = print::grammar(&rewritten.surface);
    assert_eq!(rewritten.dropped.len(), 1);
    assert!(
        printed.contains("E: i64 ::= T ETail => { todo!() } ;") && printed.contains(r#"T: i64 ::= "1" => { 1 } ;"#),
        "{printed}"
    );
}

#[test]
fn an_action_in_the_middle_is_reported_when_the_symbols_before_it_change() {
    let text = "%%\ns: s 'a' { f($2); } 'b' | t; t: 'c' { g($1); } 'd';";
    let rewritten = remove_left_recursion(&read(Notation::Yacc, text), Scope::All).unwrap();
    let printed = print::grammar(&rewritten.surface);
    assert!(rewritten.dropped.len() == 1 && !printed.contains("f($2)") && printed.contains("g($1)"), "{printed}");
}

#[test]
fn lists_recurse_on_the_side_that_suits_the_algorithm() {
    let plain = |header: &str| rewritten(to_bnf, Notation::Rust, &format!(r#"{header} mod g; S: () ::= "a"+ % ",";"#));
    assert!(plain("").contains(r#"SList: () ::= "a" | SList "," "a" ;"#));
    assert!(plain("#[algorithm(ll1)]").contains(r#"STail: () ::= "," "a" STail | ε ;"#));
}

#[test]
fn rules_with_parameters_become_plain_ones() {
    let text = r#"mod g; S: () ::= L<"a"> L<S>; L<T>: () ::= "[" T "]" | ε;"#;
    let printed = rewritten(to_bnf, Notation::Rust, text);
    for rule in ["S: () ::= LOf LOf2 ;", r#"LOf: () ::= "[" "a" "]" | ε ;"#, r#"LOf2: () ::= "[" S "]" | ε ;"#] {
        assert!(printed.contains(rule) && !printed.contains('<'), "{printed}");
    }
}

#[test]
fn a_rewrite_that_explodes_is_refused() {
    let mut text = "A0 -> A40 a | A40 b | c\n".to_owned();
    text.extend((1..=40).map(|n| format!("A{n} -> A{0} a | A{0} b\n", n - 1)));
    let error = remove_left_recursion(&read(Notation::Textbook, &text), Scope::All).unwrap_err();
    assert!(error.title.contains("too large"), "{error:?}");
    let endless = read(Notation::Rust, r#"mod g; S: () ::= L<"a">; L<X>: () ::= X | L<(X X)>;"#);
    assert!(to_bnf(&endless, Scope::All).unwrap_err().title.contains("too large"));
}
