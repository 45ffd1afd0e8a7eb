//! Lost input: each text that is shown is derived and rejected, and on small grammars the shortest is found.

use crate::explanations::reports;
use crate::from_rust;
use crate::messages::{diagnostics, lints};
use crate::random::token;
use crate::support::bnf::{Bnf, Sym};
use crate::support::earley;
use crate::support::rng::Rng;
use sentential_core::algorithm::Algorithm::{self, *};
use sentential_core::check::{Checked, Failure, check};
use sentential_core::compile;
use sentential_core::diagnostic::{Lint, Severity};
use sentential_core::explain::diagnose;
use sentential_core::explain::loss::SettledParser;
use sentential_core::explain::lost_input::{intended_losses, level_losses, notes};
use sentential_core::explain::search::{Case, Cause, Shortest, Step as Derived};
use sentential_core::grammar::Grammar;
use sentential_core::ids::TokenId;
use sentential_core::machine::{Machine, Step};
use std::collections::BTreeSet;

/// Every sentence up to this length is tried.
const MAX_LENGTH: usize = 7;

fn sentences(bnf: &Bnf) -> BTreeSet<String> {
    let mut known = vec![BTreeSet::<String>::new(); bnf.rules];
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for production in &bnf.productions {
            let mut texts = BTreeSet::from([String::new()]);
            for &symbol in &production.rhs {
                let mut ends = match symbol {
                    Sym::Token(token) => vec![token.to_string()],
                    Sym::Rule(rule) => Vec::from_iter(known[rule].iter().cloned()),
                };
                ends.sort_by_key(String::len);
                let longer = |text: String| {
                    let fitting = ends.partition_point(|end| text.len() + end.len() <= MAX_LENGTH);
                    ends[..fitting].iter().map(move |end| text.clone() + end)
                };
                texts = texts.into_iter().flat_map(longer).collect();
            }
            for text in texts {
                grew |= known[production.lhs].insert(text);
            }
        }
    }
    known.swap_remove(0)
}

/// Runs the machine that users get, predictive or not.
fn accepts(grammar: &Grammar, machine: &Machine, text: &str) -> bool {
    let (mut stack, mut rest) = (vec![machine.starts[0]], text.chars());
    let mut next = token(grammar, rest.next());
    loop {
        let state = &machine.states[stack[stack.len() - 1]];
        let (rule, popped) = match state.steps.iter().find(|step| step.0 == next).map_or(state.default, |step| step.1) {
            Step::Shift(target) => {
                stack.push(target);
                next = token(grammar, rest.next());
                continue;
            }
            Step::Enter(target) => {
                stack.push(target);
                continue;
            }
            Step::Reduce(id) => (grammar.productions[id].lhs, grammar.productions[id].rhs.len()),
            Step::Leave(rule) => (rule, 2),
            last => return last == Step::Accept,
        };
        stack.truncate(stack.len() - popped);
        stack.push(machine.states[stack[stack.len() - 1]].gotos.iter().find(|goto| goto.rule == rule).unwrap().target);
    }
}

fn spell(grammar: &Grammar, tokens: &[TokenId]) -> String {
    tokens.iter().map(|&token| grammar.tokens[token].name.chars().nth(1).unwrap()).collect()
}

/// A grammar whose conflicts are all settled, at least one by a level or `#[prefer]`.
fn settled(rng: &mut Rng, algorithm: Algorithm) -> (Bnf, Checked) {
    loop {
        let mut bnf = Bnf::random_of_either_kind(rng);
        if algorithm != Ll1Table && !rng.one_in(4) {
            bnf.add_precedence(rng);
        }
        if bnf.levels.is_empty() || rng.one_in(3) {
            bnf.add_prefer(rng);
        }
        let Ok(checked) = check(&from_rust(&bnf.to_rust()), algorithm) else { continue };
        if checked.ll_needs_prefer() || checked.automaton.as_ref().is_some_and(|it| !it.resolved.is_empty()) {
            return (bnf, checked);
        }
    }
}

#[test]
fn the_shortest_lost_text_is_found_and_no_other_is_shown() {
    let (mut lossy, mut lossless) = (0, 0);
    for seed in 0..250 {
        let rng = &mut Rng::new(seed);
        let algorithm = *rng.pick(&[Auto, Auto, Auto, Auto, Slr1, Lalr1, Lr1, Ll1, Ll1Table]);
        let (bnf, checked) = settled(rng, algorithm);
        let context = format!("{algorithm}, seed {seed}:\n{}", bnf.to_rust());
        let machine = compile::parser(&checked).cold.unwrap();
        let is_rejected = |text: &String| !accepts(&checked.grammar, &machine, text);

        let parser = SettledParser::of(&checked).unwrap();
        let losses = [level_losses(&parser), intended_losses(&parser)].concat();
        let shown = Vec::from_iter(losses.iter().map(|loss| spell(&parser.grammar, &loss.sentence.tokens)));
        for text in &shown {
            assert_eq!(earley::recognise(&bnf, text), Ok(()), "{text:?} is not derived under {context}");
            assert!(is_rejected(text), "{text:?} is accepted under {context}");
        }
        // What `nonassoc` rejects is not lost.
        if bnf.levels.iter().any(|level| level.0 == "nonassoc") {
            continue;
        }
        let shortest = sentences(&bnf).into_iter().filter(is_rejected).min_by_key(String::len);
        let found = shown.iter().map(String::len).filter(|&length| length <= MAX_LENGTH).min();
        assert_eq!(found, shortest.as_ref().map(String::len), "{shown:?} for {shortest:?} under {context}");
        *if shortest.is_some() { &mut lossy } else { &mut lossless } += 1;
    }
    assert!(lossy >= 40 && lossless >= 20, "{lossy} grammars lose input, and {lossless} do not");
}

/// With no level in the grammar, all that a fixed parser rejects is the fix's doing.
#[test]
fn a_fix_shows_the_shortest_text_that_it_loses_and_lossless_ones_come_first() {
    let (mut lossy, mut lossless) = (0, 0);
    for seed in 0..400 {
        if seed >= 120 && lossy >= 15 {
            break;
        }
        let rng = &mut Rng::new(seed);
        let algorithm = *rng.pick(&[Auto, Auto, Auto, Lalr1, Ll1]);
        let (bnf, before, report) = loop {
            let bnf = Bnf::random(rng);
            let Err(Failure::Conflicts(checked)) = check(&from_rust(&bnf.to_rust()), algorithm) else { continue };
            // With more conflicts there is seldom one report, and the searches are long.
            if checked.automaton.as_ref().is_none_or(|automaton| automaton.conflicts.len() <= 3)
                && let Some((_, mut reports)) = reports(&from_rust(&bnf.to_rust()), algorithm)
                && reports.len() == 1
            {
                break (bnf, checked.grammar, reports.remove(0));
            }
        };
        let context = format!("{algorithm}, seed {seed}:\n{}{}", bnf.to_rust(), report.diagnostic.message());
        let (sentences, mut has_lost) = (sentences(&bnf), false);
        for fix in report.fixes.iter().filter(|fix| fix.reading.is_some() && fix.algorithm == algorithm) {
            let checked = check(&fix.surface, algorithm).unwrap();
            let machine = compile::parser(&checked).cold.unwrap();
            let is_rejected = |text: &&String| !accepts(&checked.grammar, &machine, text);
            let shown =
                fix.help.split_once("such as: ").map(|(_, text)| text.replace("(no input)", "").replace(' ', ""));
            if let Some(text) = &shown {
                assert!(earley::recognise(&bnf, text).is_ok() && is_rejected(&text), "{text:?} under {context}");
            }
            if let Some(Case { cause: Cause::Ambiguous, readings: [Some(reading), _], .. }) = &report.case
                && let [Derived::Node(root), ..] = reading.fragment.steps[..]
                && before.entries == [before.productions[root].lhs]
                && reading.fragment.dot() < reading.fragment.leaves().len()
            {
                let example = spell(&before, &Shortest::new(&before).tokens(&reading.fragment).unwrap());
                assert!(!is_rejected(&&example), "a fix rejects its own example under {context}");
            }
            let shortest = sentences.iter().filter(is_rejected).map(String::len).min();
            assert_eq!(shown.as_ref().map(String::len).filter(|&length| length <= MAX_LENGTH), shortest, "{context}");
            let has_cost = fix.help.contains("\nbut ");
            assert!(has_cost || !has_lost, "a lossless fix comes late under {context}");
            has_lost |= has_cost;
            *if shown.is_some() { &mut lossy } else { &mut lossless } += 1;
        }
    }
    assert!(lossy >= 15 && lossless >= 15, "{lossy} fixes lose input, and {lossless} do not");
}

#[test]
fn a_level_that_reaches_another_rule_shows_the_text_that_it_loses() {
    let conditional = r#"skip " "; right "if" "else"; E: () ::= "x" | E "if" E "else" E;"#;
    for (rules, lost) in [
        (format!(r#"pub Comp: () ::= "[" "x" ("if" E)* "]"; {conditional}"#), "[ x if x if x ]"),
        (format!(r#"pub Case: () ::= "case" E ("if" E)? ":"; {conditional}"#), "case x if x else x if x :"),
        (
            r#"skip " "; right ">"; pub S: () ::= "<" A ">"; A: () ::= #[prec(">")] E; E: () ::= E ">" E | "x";"#
                .to_owned(),
            "< x >",
        ),
        (
            r#"skip " "; left "["; left "-"; E: () ::= "-" E | E "[" "]" "!" | "-" "x" "[" "]" | #[prec("-")] "x";"#
                .to_owned(),
            "- x [ ]",
        ),
    ] {
        for algorithm in [Auto, MinimalLr1] {
            let warnings = diagnostics(&rules, algorithm).into_iter();
            let message = String::from_iter(
                warnings.filter(|it| it.severity == Severity::Warning(Lint::LostInput)).map(|it| it.title),
            );
            assert_eq!(message, format!("precedence makes the parser reject `{lost}`"), "{algorithm}");
        }
    }
}

#[test]
fn one_level_that_loses_input_in_seven_rules_is_one_warning() {
    let uses = Vec::from_iter((0..7).map(|n| format!(r#""k{n}" G{n}*"#))).join(" | ");
    let guards = String::from_iter((0..7).map(|n| format!(r#"G{n}: () ::= "if" E;"#)));
    let body = format!(r#"right "if" "else"; S: () ::= {uses}; {guards} E: () ::= E "if" E "else" E | "x";"#);
    assert_eq!(lints(&body, Auto), [Lint::LostInput]);
}

/// `lr1` settles the same cells, but multiplies nothing out.
#[test]
fn multiplying_out_a_settled_form_only_adds_to_the_language() {
    let (mut compared, mut gained) = (0, 0);
    let texts = |length| {
        (0..3usize.pow(length)).map(move |n| (0..length).map(|i| ['a', 'b', 'c'][n / 3usize.pow(i) % 3]).collect())
    };
    let texts: Vec<String> = (0..=6).flat_map(texts).collect();
    for seed in 0..1_500 {
        let rng = &mut Rng::new(seed);
        let mut alternative = || {
            let mut text =
                rng.pick(&["", "", "#[prefer] "]).to_string() + *rng.pick(&[r#""a""#, r#""a""#, r#""b""#, "A"]);
            for _ in 0..rng.below(4) {
                let symbol = rng.pick(&[r#""a""#, r#""b""#, r#""c""#, "A", r#"("b" | "c")"#]);
                text += &match rng.below(8) {
                    0 | 1 => format!(" {symbol}?"),
                    2 => format!(" #[prefer] {symbol}{}", rng.pick(&["?", "*"])),
                    _ => format!(" {symbol}"),
                };
            }
            text
        };
        let [first, second, third] = [(); 3].map(|()| alternative());
        let levels = rng.pick(&["", "", r#"left "a"; right "b" "c";"#]);
        let body = format!(r#"{levels} S: () ::= {first} | {second}; A: () ::= "c" "b" "a" | {third};"#)
            + r#"pub T: () ::= S | "c" "c" A;"#;
        let Ok(plain) = check(&from_rust(&body), Lr1) else { continue };
        let multiplied = check(&from_rust(&body), MinimalLr1).unwrap_or_else(|_| panic!("a conflict is new in {body}"));
        if multiplied.grammar.rules.len() == plain.grammar.rules.len() {
            continue;
        }
        let [before, after] = [plain, multiplied].map(|checked| {
            let machine = compile::parser(&checked).cold.unwrap();
            BTreeSet::from_iter(texts.iter().filter(|text| accepts(&checked.grammar, &machine, text)))
        });
        assert_eq!(before.difference(&after).next(), None, "seed {seed}: {body}");
        compared += 1;
        gained += usize::from(after.len() > before.len());
    }
    assert!(compared >= 20 && gained >= 15, "{gained} of {compared} gained input");
}

#[test]
fn operators_that_only_regroup_or_are_nonassoc_draw_no_warning() {
    let body = r#"
        right "="; right "?" ":"; left "or"; right "not"; nonassoc "<"; left "+" "-"; right NEG; right "^"; left "(" "[";
        S: () ::= (E ";")*;
        E: () ::= E "=" E | E "?" E ":" E | E "or" E | "not" E | E "<" E | E ("+" | "-") E | #[prec(NEG)] "-" E
                | E "^" E | E "(" E* % "," ")" | E "[" E "]" | "(" E ")" | "x";"#;
    for algorithm in [Auto, Lr1] {
        assert_eq!(lints(body, algorithm), [], "{algorithm}");
    }
}

#[test]
fn the_notes_say_what_each_preference_and_contextual_keyword_loses() {
    let (checked, diagnostics) = diagnose(
        &from_rust(
            r#"skip " "; token ID = r"[a-z]+"; contextual "match" "as";
            S: () ::= "match" ID "as" ID | ID "=" ID | "if" S #[prefer] ["else" S] | Type "*" ID ";" | Product ";";
            Type: () ::= #[prefer] ID; Product: () ::= Product "*" Atom | Atom; Atom: () ::= ID;"#,
        ),
        Auto,
    );
    assert_eq!(diagnostics, []);
    let notes = notes(&checked.unwrap());
    assert!(notes.iter().all(|note| note.severity == Severity::Note));
    assert_eq!(
        Vec::from_iter(notes.iter().map(|note| &note.title)),
        [
            "this `#[prefer]` makes the parser reject `a * a * a ;`",
            r#"the contextual keyword `"match"` makes the parser reject `match ;`"#,
        ]
    );
}

#[test]
fn a_preference_does_not_decide_whether_an_optional_is_absent() {
    let is_not = r#"right "n"; left "i"; E: () ::= "x" | "n" E | E "i" E | #[prefer] #[prec("i")] E "i" "n" E;"#;
    let sum = r#"E: () ::= A | E "+" A; A: () ::= "x" | "(" E "," E ")";"#;
    for (rules, texts) in [
        (format!(r#"S: () ::= "g" E ";" | "g" "a"? E "!"; {is_not}"#), ["gx;", "gx!", "ganx!"]),
        (
            format!(r#"S: () ::= #[prefer] "w" "(" E "," E ["a" "x"] ")" ":" | "w" E ":"; {sum}"#),
            ["w(x,x):", "w(x,xax):", "w(x,x)+x:"],
        ),
    ] {
        let checked = check(&from_rust(&rules), Auto).unwrap();
        let machine = compile::parser(&checked).cold.unwrap();
        assert_eq!(texts.map(|text| accepts(&checked.grammar, &machine, text)), [true; 3], "{rules}");
    }
}

#[test]
fn rare_losses_are_found() {
    for (algorithm, rules, lost) in [
        // Most texts that fail after the first fork are the fault of a later one.
        (Lr1, r#"left "c" "d"; R: () ::= "d" | "c" | "c" T; T: () ::= "a" "b" "d" T | "b" | R R R;"#, 7),
        // Climbing picks between these at their operator.
        (Ll1, r#"left "b"; R: () ::= #[prefer] R "b" | "b" "a" | R "b" R;"#, 5),
    ] {
        let checked = check(&from_rust(rules), algorithm).unwrap();
        let parser = SettledParser::of(&checked).unwrap();
        let losses = [level_losses(&parser), intended_losses(&parser)].concat();
        assert_eq!(losses.iter().map(|loss| loss.sentence.tokens.len()).min(), Some(lost), "{rules}");
    }
}

#[test]
fn a_preferred_form_still_takes_its_text() {
    for (rules, text) in [
        (r#"S: () ::= A ("b" | "c")? A "a" | #[prefer] A #[prefer] A? "a" A; A: () ::= "c" "b" "a" | "a";"#, "aaaa"),
        (
            r#"right "b" "c"; S: () ::= "a" #[prefer] A* "c" | "a" #[prefer] "c"* A; A: () ::= "c" "b" "a" | "b";"#,
            "accb",
        ),
    ] {
        let checked = check(&from_rust(rules), MinimalLr1).unwrap();
        assert!(accepts(&checked.grammar, &compile::parser(&checked).cold.unwrap(), text), "{rules}");
    }
}
