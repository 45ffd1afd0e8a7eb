//! Lost input: each text that is shown is derived and rejected, and on small grammars the shortest is found.

use crate::from_rust;
use crate::random::token;
use crate::support::bnf::{Bnf, Sym};
use crate::support::earley;
use crate::support::rng::Rng;
use sentential_core::algorithm::Algorithm::{self, *};
use sentential_core::check::{Checked, check};
use sentential_core::compile;
use sentential_core::explain::loss::{Loss, Parser};
use sentential_core::explain::lost_input::{intended_losses, level_losses};
use sentential_core::grammar::Grammar;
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

fn spell(grammar: &Grammar, loss: &Loss) -> String {
    loss.tokens.iter().map(|&token| grammar.tokens[token].name.chars().nth(1).unwrap()).collect()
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

        let parser = Parser::of(&checked).unwrap();
        let losses = [level_losses(&parser), intended_losses(&parser)].concat();
        let shown = Vec::from_iter(losses.iter().map(|loss| spell(&parser.grammar, loss)));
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
