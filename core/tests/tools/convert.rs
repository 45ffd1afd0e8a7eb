use crate::language::{language, random_grammar};
use crate::support::bnf::Bnf;
use crate::support::rng::Rng;
use crate::{lowered, read, text_of, tokens_of};
use sentential_core::algorithm::Algorithm;
use sentential_core::analysis::Sets;
use sentential_core::convert::convert;
use sentential_core::diagnostic::has_errors;
use sentential_core::explain::diagnose;
use sentential_core::grammar::{Grammar, Lists, lower};
use sentential_core::lr::{Automaton, Kind};
use sentential_core::notation::{Notation, Surface, print, textbook};
use sentential_core::trace::shift_reduce;

const NOTATIONS: [Notation; 3] = [Notation::Rust, Notation::Yacc, Notation::Textbook];

fn converted(surface: &Surface, target: Notation) -> Surface {
    let result = convert(surface, target).unwrap().surface;
    let printed = print::grammar(&result);
    match target {
        Notation::Textbook if !print::uses_ebnf(&result) => {
            textbook::read(&printed, &Default::default()).surface.unwrap()
        }
        _ => read(target, &printed),
    }
}

#[test]
fn every_conversion_keeps_the_language() {
    let (mut rng, mut compared) = (Rng::new(1), 0);
    for _ in 0..120 {
        let notation = *rng.pick(&[Notation::Rust, Notation::Textbook]);
        let text = random_grammar(&mut rng, notation == Notation::Rust);
        let mut surface = read(notation, &text);
        let sentences = language(&surface);
        if sentences.is_empty() || lower(&surface, Lists::LeftRecursive).is_err() {
            continue;
        }
        for _ in 0..3 {
            surface = converted(&surface, *rng.pick(&NOTATIONS));
            lowered(&surface);
            assert_eq!(language(&surface), sentences, "{text}became\n{}", print::grammar(&surface));
            compared += 1;
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn what_yacc_does_by_default_the_converted_grammar_does_outright() {
    let (mut rng, mut had_conflicts) = (Rng::new(2), 0);
    for _ in 0..200 {
        let mut bnf = Bnf::random(&mut rng);
        if rng.one_in(2) {
            bnf.add_precedence(&mut rng);
        }
        let yacc = converted(&read(Notation::Rust, &format!("mod g; {}", bnf.to_rust())), Notation::Yacc);
        let result = convert(&yacc, Notation::Rust).unwrap();
        if has_errors(&result.diagnostics) {
            continue;
        }
        let printed = print::grammar(&result.surface);
        let rust = read(Notation::Rust, &printed);
        assert_eq!(diagnose(&rust, Algorithm::Auto).1, [], "{printed}");
        let parser = |grammar: Grammar| (Automaton::build(&grammar, &Sets::new(&grammar), Kind::Lr1).unwrap(), grammar);
        let parsers = [parser(lowered(&yacc)), parser(lowered(&rust))];
        had_conflicts += usize::from(!parsers[0].0.conflicts.is_empty());
        for input in (0..20).map(|_| bnf.input(&mut rng)) {
            let [old, new] = parsers.each_ref().map(|(automaton, grammar)| {
                let tree = shift_reduce(grammar, automaton, 0, &tokens_of(grammar, &input), false).tree;
                tree.map(|tree| Vec::from_iter(tree.productions()))
            });
            assert_eq!(old, new, "{input:?} in\n{}\n{printed}", print::grammar(&yacc));
        }
    }
    assert!(had_conflicts > 25, "{had_conflicts}");
}

#[test]
fn awkward_names_and_terminals_survive() {
    let terminals = r#"'|' '$' 'ε' 'S' "'" '"' '\\' 'a b' '->' '#' '//' 'error' 'type' ':=' 'é' '*/' '%prec' 'e' ';'"#;
    let text = format!(
        "S -> S' <a-b> token type Self {terminals}\nS' -> 'e'\n<a-b> -> 'aSb'\ntoken -> a_b '/' x\ntype -> x\nSelf -> x\na_b -> x"
    );
    let spelt = |surface: &Surface| {
        let grammar = lowered(surface);
        (grammar.rules.len(), Vec::from_iter(grammar.used_tokens().skip(1).map(|token| text_of(&grammar, token))))
    };
    let surface = read(Notation::Textbook, &text);
    for target in NOTATIONS {
        assert_eq!(spelt(&converted(&surface, target)), spelt(&surface), "{target:?}");
    }
    assert_eq!(diagnose(&converted(&surface, Notation::Rust), Algorithm::Auto).1, []);
}

#[test]
fn a_repeat_that_a_group_hides_is_left_out() {
    for (text, rule) in [("S -> a ( ε ) | a", r#"::= "a" (ε) ;"#), ("S -> ( a | a ) b", r#"::= ("a") "b" ;"#)] {
        let printed = print::grammar(&convert(&read(Notation::Textbook, text), Notation::Rust).unwrap().surface);
        assert!(printed.contains(rule), "{printed}");
    }
}

#[test]
fn actions_become_comments_and_line_breaks_stay_tokens() {
    let yacc = read(Notation::Yacc, "%token NUM\n%%\nlines: | lines NUM { f(\"/*\"); } '\\n' { /* done */ };");
    let printed = print::grammar(&convert(&yacc, Notation::Rust).unwrap().surface);
    for part in [r#"skip r"[^\S\n]+";"#, r#"token NUM = "NUM";"#, r#"/* { / * done * / } */"#, r#"/* { f("/ *"); } */"#]
    {
        assert!(printed.contains(part), "{printed}");
    }
    assert_eq!(diagnose(&read(Notation::Rust, &printed), Algorithm::Auto).1, []);
}

#[test]
fn a_preference_that_yacc_cannot_say_is_an_error() {
    let to_yacc = |text| convert(&read(Notation::Textbook, text), Notation::Yacc).unwrap();
    let shifts = to_yacc("S -> i S | i S e S %prefer | a");
    assert!(shifts.diagnostics.is_empty() && print::grammar(&shifts.surface).contains("%expect 1"));
    assert!(has_errors(&to_yacc("S -> i S %prefer | i S e S | a").diagnostics));
}
