//! Which grammars each algorithm admits, and the parser that it makes of them.

use crate::from_rust;
use sentential_core::algorithm::Algorithm::{self, *};
use sentential_core::check::{Checked, Failure, check};
use sentential_core::compile::{self, CompiledParser, Engine, Hot};
use sentential_core::ids::TokenId;
use sentential_core::lr::MAX_CANONICAL_STATES;
use sentential_core::machine::{Machine, State, Step};
use sentential_core::notation::rust::read_str;

fn checked(body: &str, algorithm: Algorithm) -> Result<Checked, Failure> {
    check(&from_rust(body), algorithm)
}

fn admits(body: &str, algorithm: Algorithm) -> bool {
    match checked(body, algorithm) {
        Ok(_) => true,
        Err(Failure::Conflicts(_)) => false,
        Err(other) => panic!("{body}: {other:?}"),
    }
}

#[test]
fn auto_admits_lr1_that_is_not_lalr1() {
    let body = r#"S ::= "p" A "m" | "p" B "n" "m" | "q" B "m" | "q" A "n" "m"; A ::= "x"; B ::= "x";"#;
    assert_eq!([Lalr1, Lr1, MinimalLr1, Auto].map(|algorithm| admits(body, algorithm)), [false, true, true, true]);
}

#[test]
fn the_header_names_the_algorithm() {
    let named =
        |attribute: &str| read_str(&format!(r#"{attribute} mod g; S ::= "a";"#)).surface.unwrap().header.algorithm;
    assert_eq!([named(""), named("#[algorithm(clr1)]")], [Auto, Lr1]);
    for &algorithm in Algorithm::ALL {
        assert_eq!(named(&format!("#[algorithm({algorithm})]")), algorithm);
    }
}

#[test]
fn each_algorithm_expands_to_its_own_kind_of_parser() {
    let kind = |body: &str, algorithm| {
        let predicts = |machine: &Machine| {
            let steps =
                |state: &State| state.steps.iter().map(|&(_, step)| step).chain([state.default]).collect::<Vec<_>>();
            machine.states.iter().flat_map(steps).any(|step| matches!(step, Step::Enter(_)))
        };
        let CompiledParser { hot, cold, .. } = compile::parser(&checked(body, algorithm).unwrap());
        match hot {
            Hot::Descent(_) => "descent",
            Hot::Table(own) if predicts(own.as_ref().or(cold.as_ref()).unwrap()) => "predictive table",
            Hot::Table(_) => "shift-reduce table",
            Hot::General(Engine::Operators) => "relations",
            Hot::General(Engine::Backtrack) => "search",
        }
    };
    let brackets = r#"S: () ::= "(" S ")" | T; T: () ::= "x" | "y";"#;
    assert_eq!(
        [Auto, Ll1, Ll1Table, OperatorPrecedence, Backtrack].map(|algorithm| kind(brackets, algorithm)),
        ["descent", "descent", "predictive table", "relations", "search"]
    );
    for algorithm in [Lr0, Slr1, Lalr1, Lr1, MinimalLr1] {
        assert_eq!(kind(brackets, algorithm), "shift-reduce table");
    }
    assert_eq!(kind(r#"S: () ::= A "x" | B "y"; A: () ::= "a"; B: () ::= "a";"#, Auto), "shift-reduce table");
}

#[test]
fn nothing_excuses_a_cycle() {
    for body in [
        r#"S: () ::= "a" | S S*;"#,
        r#"S: () ::= "a" | S #[prefer] S*;"#,
        r#"left "a"; S: () ::= "a" | #[prec("a")] S S*;"#,
    ] {
        for &algorithm in Algorithm::ALL {
            assert!(matches!(checked(body, algorithm), Err(Failure::Cycles(..))), "{body} under {algorithm}");
        }
    }
}

#[test]
fn left_recursion_through_a_group_is_only_a_fault_top_down() {
    let body = r#"R: () ::= (R | ε) "x";"#;
    assert!(admits(body, Auto));
    let Err(Failure::Conflicts(failed)) = checked(body, Ll1) else { panic!() };
    assert_eq!(failed.ll.unwrap().table.left_recursion.len(), 1);
}

#[test]
fn ebnf_adds_no_conflicts_under_auto() {
    for body in [
        r#"left "+" "-"; E: () ::= E ("+" | "-") E | "n";"#,
        r#"S: () ::= "pub"? "fn" "x" | "fn" "y";"#,
        r#"S: () ::= "a"* "f" | "a"* "s";"#,
        r#"S: () ::= "a"? "b"? "c"? "x" "y" | "x" "z";"#,
        r#"S: () ::= ("a" | "b") "x" "y" | ("a" | "c") "x" "z";"#,
        r#"S: () ::= "[" "a"* %% "," "]" | "[" "a"+ % "," "]" "!";"#,
        r#"nonassoc "then"; nonassoc "else"; S: () ::= "if" "then" S ["else" S] | "go";"#,
    ] {
        assert!(admits(body, Auto), "{body}");
    }
}

#[test]
fn equal_forms_share_one_rule_even_where_nothing_is_multiplied_out() {
    for form in [r#""a"*"#, r#""a"?"#, r#""a"+ % ",""#, r#"("a" | "b")"#] {
        assert!(admits(&format!(r#"S: () ::= {form} "x" "y" | T; T: () ::= {form} "x" "z";"#), Lalr1), "{form}");
    }
}

#[test]
fn only_auto_and_minimal_lr1_multiply_out() {
    for form in [r#""a"?"#, r#""a"*"#, r#""a"* % ",""#] {
        let body = format!(r#"S: () ::= {form} "x" "y" | "x" "z";"#);
        let verdicts = [Auto, MinimalLr1, Lr1, Lalr1].map(|algorithm| admits(&body, algorithm));
        assert_eq!(verdicts, [true, true, false, false], "{form}");
    }
}

#[test]
fn past_the_size_limit_the_conflict_is_reported() {
    let body = |count: usize| {
        let optionals: String = (0..count).map(|n| format!(r#""o{n}"? "#)).collect();
        format!(r#"S: () ::= {optionals} "x" "y" | "x" "z";"#)
    };
    assert!(admits(&body(8), Auto) && !admits(&body(9), Auto));
}

#[test]
fn only_the_forms_that_conflict_are_multiplied_out() {
    let optionals: String = ('a'..='j').map(|letter| format!("\"{letter}\"? ")).collect();
    let grammar = checked(&format!(r#"S: () ::= "pub"? "fn" "x" {optionals} | "fn" "y";"#), Auto).unwrap().grammar;
    assert_eq!(grammar.productions.len(), 3 + 2 * 10);
}

#[test]
fn prefer_needs_exactly_one_side() {
    for algorithm in [Auto, Ll1, Ll1Table, Slr1] {
        assert!(!admits(r#"S: () ::= "if" S ["else" S] | "go";"#, algorithm));
        assert!(!admits(r#"S: () ::= #[prefer] "if" S ["else" S] | "go";"#, algorithm));
        assert!(admits(r#"S: () ::= "if" S #[prefer] ["else" S] | "go";"#, algorithm));
    }
    assert!(!admits(r#"E: () ::= #[prefer] E "+" E | "n";"#, Auto));
    assert!(!admits(r#"S: () ::= #[prefer] "if" S | #[prefer] "if" S "else" S | "go";"#, Auto));
}

#[test]
fn a_choice_that_never_ends_is_refused() {
    assert!(!admits(r#"S: () ::= N S "a" | "b"; N: () ::= #[prefer] ε;"#, Auto));
    assert!(!admits(r#"S: () ::= #[prefer] S "a" | "b";"#, Ll1));
}

#[test]
fn ll1_climbs_only_what_levels_settle() {
    let climbs = |rules: &str| admits(&format!(r#"left "+"; left "*" "!"; right NEG; {rules}"#), Ll1);
    assert!(climbs(r#"E: () ::= E "+" E | E "*" E | E "!" | #[prec(NEG)] "-" E | "(" E ")" | "n";"#));
    assert!(!climbs(r#"E: () ::= E "+" E | E "/" E | "n";"#), "an operator without a level");
    assert!(!climbs(r#"E: () ::= E "+" E | "-" E | "n";"#), "a prefix without a level");
    assert!(!climbs(r#"E: () ::= E "+" E | E "+" "+" | "n";"#), "two tails alike");
    assert!(!climbs(r#"S: () ::= E "+" ";"; E: () ::= E "+" E | "n";"#), "an operator after the rule");
    assert!(!climbs(r#"E: () ::= E "+" E | F; F: () ::= "fn" E | "n";"#), "the rule ends another");
    for algorithm in [Ll1Table, Backtrack] {
        assert!(matches!(checked(r#"left "+"; E: () ::= E "+" E | "n";"#, algorithm), Err(Failure::Precedence)));
    }
}

#[test]
fn recovery_takes_no_part_in_ll1() {
    assert!(admits(r#"S: () ::= "a" ";" | "a" error T ";"; T: () ::= ";"?;"#, Ll1));
}

#[test]
fn canonical_lr1_stops_at_its_limit() {
    // Each rule doubles the lookaheads that the next one can have.
    let rule = |n: usize| format!(r#"R{n}: () ::= "a{n}" R{next} "x{n}"? | "b{n}" R{next};"#, next = n + 1);
    let body: String = (0..14).map(rule).chain([r#"R14: () ::= "z";"#.to_owned()]).collect();
    assert!(matches!(checked(&body, Lr1), Err(Failure::TooLarge(stop)) if stop.states == MAX_CANONICAL_STATES));
    assert!(admits(&body, MinimalLr1));
}

#[test]
fn only_a_rule_with_more_to_match_nests() {
    let checked = checked(r#"S: () ::= "(" S ")" | "a" T | "b"; T: () ::= S | "c" "d";"#, Auto).unwrap();
    let (grammar, automaton) = (&checked.grammar, checked.automaton.as_ref().unwrap());
    let machine = automaton.machine(grammar);
    let nests_after = |name: &str| -> Vec<(bool, u32)> {
        let token: TokenId = grammar.tokens.ids().find(|&id| grammar.tokens[id].name == name).unwrap();
        let state = automaton.states[automaton.starts[0]].shift(token).unwrap();
        machine.states[state].gotos.iter().map(|goto| (goto.nests, goto.parent.unwrap().height)).collect()
    };
    assert_eq!(nests_after("\"(\""), [(true, 1)]);
    assert_eq!(nests_after("\"a\""), [(false, 1), (false, 1)]);
}
