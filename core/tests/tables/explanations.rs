//! What a report claims is true: its ambiguity has two trees, its prefix is real, and its fix works.

use crate::from_rust;
use crate::support::bnf::{Bnf, Production, Sym};
use crate::support::earley;
use crate::support::rng::Rng;
use sentential_core::algorithm::Algorithm::{self, *};
use sentential_core::analysis::{Sets, production_text};
use sentential_core::check::{Checked, Failure, check, tables};
use sentential_core::diagnostic::{Diagnostic, has_errors};
use sentential_core::explain::search::{Case, Cause, Derivation, Shortest, Step};
use sentential_core::explain::{Cell, Fix, Listing, Report, conflicts, diagnose};
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::{Id, RuleId, TokenId};
use sentential_core::lr::Action;
use sentential_core::notation::Surface;
use std::collections::BTreeSet;

/// Checks that each node has the children that its production asks for, and gives the root.
fn root(grammar: &Grammar, derivation: &Derivation) -> Symbol {
    let nullable = Sets::new(grammar).nullable;
    let symbol = |step: Step| match step {
        Step::Node(id) => Symbol::Rule(grammar.productions[id].lhs),
        Step::Leaf(symbol) => symbol,
        Step::Empty(rule) => Symbol::Rule(Some(rule).filter(|&rule| nullable.contains(rule)).unwrap()),
        Step::Dot => unreachable!(),
    };
    let steps: Vec<Step> = derivation.steps.iter().copied().filter(|&step| step != Step::Dot).collect();
    let mut expected = vec![symbol(steps[0])];
    for &step in &steps {
        assert_eq!(expected.pop(), Some(symbol(step)), "{derivation:?}");
        if let Step::Node(id) = step {
            expected.extend(grammar.productions[id].rhs.iter().rev());
        }
    }
    assert!(expected.is_empty(), "{derivation:?}");
    symbol(steps[0])
}

pub fn assert_well_formed(grammar: &Grammar, case: &Case) {
    let readings: Vec<_> = case.readings.iter().flatten().collect();
    if case.cause == Cause::Ambiguous {
        let [first, second] = [0, 1].map(|side| &readings[side].fragment);
        assert_eq!((root(grammar, first), first.leaves()), (root(grammar, second), second.leaves()));
        assert_ne!(first.nodes(grammar), second.nodes(grammar));
        return;
    }
    let mut prefixes = BTreeSet::new();
    for reading in &readings {
        let whole = reading.whole.as_ref().unwrap();
        assert!(grammar.entries.iter().any(|&entry| root(grammar, whole) == Symbol::Rule(entry)));
        root(grammar, &reading.fragment);
        let mut leaves = whole.leaves();
        leaves.push(Symbol::Token(TokenId::END));
        assert_eq!(leaves[whole.dot()], Symbol::Token(case.token));
        prefixes.insert((root(grammar, whole), leaves[..whole.dot()].to_vec()));
    }
    match case.cause {
        Cause::Artefact => assert_eq!(prefixes.len(), readings.len(), "one prefix admits both readings"),
        _ => assert_eq!((readings.len(), prefixes.len()), (2, 1)),
    }
}

fn letter(grammar: &Grammar, token: TokenId) -> char {
    grammar.tokens[token].name.chars().nth(1).unwrap()
}

/// The grammar for the references, starting at `start`.
fn plain(grammar: &Grammar, start: RuleId) -> Bnf {
    let number = |rule: RuleId| (rule.index() + grammar.rules.len() - start.index()) % grammar.rules.len();
    let symbol = |&symbol: &Symbol| match symbol {
        Symbol::Token(token) => Sym::Token(letter(grammar, token)),
        Symbol::Rule(rule) => Sym::Rule(number(rule)),
    };
    let productions =
        grammar.productions.iter().map(|each| Production::new(number(each.lhs), each.rhs.iter().map(symbol).collect()));
    Bnf { rules: grammar.rules.len(), productions: productions.collect(), levels: Vec::new() }
}

fn assert_true_to_earley(grammar: &Grammar, case: &Case) {
    let text = |derivation| -> String {
        Shortest::new(grammar).tokens(derivation).unwrap().into_iter().map(|token| letter(grammar, token)).collect()
    };
    let mut rests = Vec::new();
    for reading in case.readings.iter().flatten() {
        if let Some(whole) = &reading.whole {
            assert_eq!(earley::recognise(&plain(grammar, grammar.entries[0]), &text(whole)), Ok(()));
            let taken = Shortest::new(grammar).expand(whole, |_| true).dot();
            rests.push(text(whole)[taken..].to_owned() + "$");
        } else {
            let Symbol::Rule(start) = root(grammar, &reading.fragment) else { panic!() };
            assert_eq!(earley::trees(&plain(grammar, start), &text(&reading.fragment)).len(), 2);
        }
    }
    if let Cause::Lookahead(count) = case.cause {
        assert!(rests[0].chars().take(count).ne(rests[1].chars().take(count)), "{rests:?} agree on {count} tokens");
    }
}

/// Each conflict as its token and the texts of two of its actions, with the cell that it is in.
fn disputes(checked: &Checked) -> Vec<(Option<Cell>, String)> {
    let mut disputes = Vec::new();
    let mut add = |grammar: &Grammar, cell, token: TokenId, mut actions: Vec<String>| {
        actions.sort();
        for (index, second) in actions.iter().enumerate() {
            disputes.extend(
                actions[..index]
                    .iter()
                    .map(|first| (Some(cell), format!("{} {first} / {second}", grammar.tokens[token].name))),
            );
        }
    };
    let Some(ll) = &checked.ll else {
        for conflict in checked.own_automaton().iter().flat_map(|automaton| &automaton.conflicts) {
            let reductions = conflict.reductions.iter().map(|&id| production_text(&checked.grammar, id));
            let actions = reductions.chain(conflict.shift.then(|| "shift".to_owned())).collect();
            add(&checked.grammar, Cell::Lr(conflict.state, conflict.token), conflict.token, actions);
        }
        return disputes;
    };
    for conflict in &ll.table.conflicts {
        let mut actions: Vec<String> =
            conflict.productions.iter().map(|&id| production_text(&ll.grammar, id)).collect();
        actions.resize(actions.len().max(2), "end".to_owned());
        add(&ll.grammar, Cell::Ll(conflict.rule, conflict.token), conflict.token, actions);
    }
    let links = ll.table.left_recursion.iter().flat_map(|chain| &chain.links);
    disputes.extend(links.map(|link| (None, production_text(&ll.grammar, link.production))));
    disputes
}

fn assert_fix_works(before: &Checked, report: &Report, is_only_report: bool, fix: &Fix, rng: &mut Rng) {
    if fix.algorithm == Glr {
        // Explaining the other conflicts once more takes long, so that is done for a sample.
        if !is_only_report && !rng.one_in(10) {
            return;
        }
        let errors = diagnose(&fix.surface, Glr).1.into_iter().filter(Diagnostic::is_error).collect::<Vec<_>>();
        assert!(errors.is_empty() || !is_only_report, "{errors:#?}");
        assert!(errors.iter().all(|error| error.notes.first() != report.diagnostic.notes.first()), "{errors:#?}");
        return;
    }
    let after = tables(&fix.surface, fix.algorithm).unwrap();
    let (old, new) = (disputes(before), disputes(&after));
    let texts =
        |disputes: &[(Option<Cell>, String)]| disputes.iter().map(|(_, text)| text.clone()).collect::<BTreeSet<_>>();
    assert!(texts(&new).is_subset(&texts(&old)), "a new conflict: {new:?}");
    assert!(texts(&new).len() < texts(&old).len(), "no conflict went");
    if is_only_report || fix.help.contains("accepts this grammar") {
        assert!(check(&fix.surface, fix.algorithm).is_ok(), "{new:?}");
    }

    let languages = [before, &after].map(|checked| plain(&checked.grammar, checked.grammar.entries[0]));
    for side in [0, 1, 0, 1] {
        let sentence = languages[side].sentence(rng, 6);
        assert_eq!(earley::recognise(&languages[1 - side], &sentence), Ok(()), "the language changed");
    }

    let (Some(side), Some(case), Some(old), Some(new)) =
        (fix.reading, &report.case, before.own_automaton(), after.own_automaton())
    else {
        return;
    };
    // States can be compared only if no rule was rewritten.
    let productions =
        |grammar: &Grammar| Vec::from_iter(grammar.productions.ids().map(|id| production_text(grammar, id)));
    if productions(&after.grammar) == productions(&before.grammar) {
        let is_left = |side: usize, state| {
            let item = case.readings[side].as_ref().unwrap().spine[0];
            let ending = old.items.production(item).map_or(Action::Accept, Action::Reduce);
            new.cell(state, case.token).into_iter().any(|action| match old.items.next(item) {
                Some(_) => matches!(action, Action::Shift(_)),
                None => action == ending,
            })
        };
        let takes_it = |cell: &Cell| {
            let &Cell::Lr(state, _) = cell else { return false };
            let mut copies = new.states.ids().filter(|&copy| new.states[copy].core == old.states[state].core);
            copies.any(|copy| is_left(side, copy) && !is_left(1 - side, copy))
        };
        assert!(report.cells.iter().any(takes_it), "the other reading is taken");
    }
}

pub fn reports(surface: &Surface, algorithm: Algorithm) -> Option<(Box<Checked>, Vec<Report>)> {
    let Err(Failure::Conflicts(checked)) = check(surface, algorithm) else { return None };
    let reports = conflicts(surface, &checked, Listing::ByCause);
    Some((checked, reports))
}

/// Names the grammar when an assertion fails.
struct Context(String);

impl Drop for Context {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("{}", self.0);
        }
    }
}

fn check_random_grammars(seeds: std::ops::Range<u64>, algorithms: &[Algorithm]) -> (Vec<Cause>, Vec<Fix>) {
    let (mut causes, mut fixes) = (Vec::new(), Vec::new());
    for seed in seeds {
        let rng = &mut Rng::new(seed);
        let mut bnf = crate::random::draw(seed, rng);
        if rng.one_in(5) {
            bnf.add_precedence(rng);
        }
        let algorithm = *rng.pick(algorithms);
        let mut context = Context(format!("{algorithm}, seed {seed}:\n{}", bnf.to_rust()));
        let Some((checked, reports)) = reports(&from_rust(&bnf.to_rust()), algorithm) else { continue };
        assert!(!reports.is_empty());
        let covered: BTreeSet<Cell> = reports.iter().flat_map(|report| report.cells.iter().copied()).collect();
        let is_cut = reports.iter().any(|report| report.not_shown > 0);
        assert!(is_cut || disputes(&checked).iter().all(|(cell, _)| cell.is_none_or(|cell| covered.contains(&cell))));
        for report in &reports {
            context.0 += &format!("{}\n", report.diagnostic.message());
            let grammar = checked.ll.as_ref().map_or(&checked.grammar, |ll| &ll.grammar);
            if let Some(case) = &report.case {
                assert_well_formed(grammar, case);
                assert_true_to_earley(grammar, case);
                causes.push(case.cause);
            }
            for fix in &report.fixes {
                assert_fix_works(&checked, report, reports.len() == 1, fix, rng);
                fixes.push(fix.clone());
            }
        }
    }
    (causes, fixes)
}

fn assert_offered(fixes: &[Fix], kinds: &[&str]) {
    for kind in kinds {
        assert!(fixes.iter().any(|fix| fix.help.contains(kind)), "no grammar drew the fix {kind:?}");
    }
}

#[test]
fn reports_on_lr_conflicts_are_true() {
    let (causes, fixes) = check_random_grammars(0..150, &[Auto, Auto, Auto, Lr0, Slr1, Lalr1, Lr1]);
    for cause in [Cause::Ambiguous, Cause::Artefact, Cause::Lookahead(2), Cause::Unknown] {
        assert!(causes.contains(&cause), "no grammar drew {cause:?}");
    }
    assert_offered(
        &fixes,
        &["precedence lines", "#[prefer]", "inline", "weakest", "backtrack", "looks ahead", "#[weight("],
    );
}

#[test]
fn reports_on_ll_conflicts_are_true() {
    let (_, fixes) = check_random_grammars(0..150, &[Ll1, Ll1, Ll1Table]);
    assert_offered(&fixes, &["#[prefer]", "inline", "factor", "left recursion", "weakest"]);
}

fn random_alternatives(rng: &mut Rng, depth: usize) -> String {
    let alternative = |rng: &mut Rng| {
        let mark = if rng.one_in(12) { "#[prefer] " } else { "" };
        mark.to_owned()
            + &(0..*rng.pick(&[0, 1, 2, 2, 2, 3, 3])).map(|_| random_term(rng, depth) + " ").collect::<String>()
    };
    (0..1 + rng.below(3)).map(|_| alternative(rng)).collect::<Vec<_>>().join("| ")
}

fn random_term(rng: &mut Rng, depth: usize) -> String {
    let token = format!("{:?}", rng.pick(&["a", "b", "c", "d"]));
    let item = match rng.below(24) {
        0..5 => format!("R{}", rng.below(2)),
        5..7 if depth > 0 => format!("({})", random_alternatives(rng, depth - 1)),
        7 => format!("Pair<{token}>"),
        8 => "error".to_owned(),
        _ => token,
    };
    match *rng.pick(&["", "", "", "", "", "", "?", "*", "+", "* % \"a\"", "+ %% \"b\""]) {
        suffix if !suffix.is_empty() && rng.one_in(6) => format!("(#[prefer] {item}{suffix})"),
        suffix => item + suffix,
    }
}

#[test]
fn reports_hold_through_ebnf_parameters_and_recovery() {
    let mut explained = 0;
    for seed in 0..200 {
        let rng = &mut Rng::new(seed);
        let levels = *rng.pick(&["", "", r#"left "a"; right "b";"#]);
        let [first, second] = [(); 2].map(|()| random_alternatives(rng, 1));
        let body = format!(r#"{levels} pub R0: () ::= {first}; pub R1: () ::= {second}; Pair<T>: () ::= T "d" | T;"#);
        let algorithm = *rng.pick(&[Auto, Auto, Auto, Ll1, Ll1Table, Lr0, Lalr1]);
        let _context = Context(format!("{algorithm}: {body}"));
        let surface = from_rust(&body);
        let Some((checked, reports)) = reports(&surface, algorithm) else {
            let (checked, diagnostics) = diagnose(&surface, algorithm);
            assert_eq!(checked.is_none(), has_errors(&diagnostics));
            continue;
        };
        assert!(!reports.is_empty());
        for report in &reports {
            let grammar = checked.ll.as_ref().map_or(&checked.grammar, |ll| &ll.grammar);
            report.case.iter().for_each(|case| assert_well_formed(grammar, case));
            for fix in report.fixes.iter().filter(|_| reports.len() == 1) {
                assert!(diagnose(&fix.surface, fix.algorithm).0.is_some(), "{}", report.diagnostic.message());
            }
            explained += 1;
        }
    }
    assert!(explained >= 50, "{explained}");
}

#[test]
fn every_conflicted_textbook_grammar_gets_a_cause_and_a_fix() {
    let mut causes = Vec::new();
    for (name, surface, _) in crate::textbook::cases() {
        for algorithm in [Ll1, Ll1Table, Lr0, Slr1, Lalr1, Lr1, Auto] {
            let Some((_, reports)) = reports(&surface, algorithm) else { continue };
            for report in &reports {
                assert!(!report.fixes.is_empty(), "{name} under {algorithm}: {}", report.diagnostic.message());
            }
            if algorithm == Auto {
                causes.push(format!("{name}: {:?}", reports[0].case.as_ref().unwrap().cause));
            }
        }
    }
    let expected = [
        "dangling-else: Ambiguous",
        "equal-as-and-bs: Ambiguous",
        "expr-ambiguous: Ambiguous",
        "first-follow: Lookahead(2)",
        "left-recursive-hidden: Ambiguous",
        "needs-two-tokens: Lookahead(2)",
        "nullable-chain: Ambiguous",
        "optional-suffix: Ambiguous",
        "palindromes: Unknown",
        "same-sentence-twice: Ambiguous",
    ];
    assert_eq!(causes, expected);
}
