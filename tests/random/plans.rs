//! Thousands of grammars without the compiler: a plan of recursive descent parses as the grammar's cold machine does.

use crate::{draw, mutated, rng};
use sentential_core::algorithm::Algorithm;
use sentential_core::check::check;
use sentential_core::compile::{self, Hot};
use sentential_core::grammar::Grammar;
use sentential_core::ids::{ProductionId, TokenId};
use sentential_core::machine::{Machine, Step};
use sentential_core::notation::rust::read_str;

const SEEDS: std::ops::Range<u64> = 8000..13_000;

/// The reductions, or the index of the token that is refused.
fn run(grammar: &Grammar, machine: &Machine, text: &str) -> Result<Vec<ProductionId>, usize> {
    let token = |word: &str| {
        let name = if word.parse::<u8>().is_ok() { "N".to_owned() } else { format!("{word:?}") };
        grammar.tokens.enumerate().find(|(_, token)| token.name == name).map_or(TokenId::ERROR, |(id, _)| id)
    };
    let tokens: Vec<TokenId> = text.split_whitespace().map(token).chain([TokenId::END]).collect();
    let (mut stack, mut reductions, mut taken) = (vec![machine.starts[0]], Vec::new(), 0);
    loop {
        assert!(stack.len() < 10_000, "the machine never stops");
        let state = &machine.states[*stack.last().unwrap()];
        let (count, rule) =
            match state.steps.iter().find(|(token, _)| *token == tokens[taken]).map_or(state.default, |step| step.1) {
                step @ (Step::Shift(next) | Step::Enter(next)) => {
                    taken += usize::from(step == Step::Shift(next));
                    stack.push(next);
                    continue;
                }
                Step::Reduce(id) => {
                    reductions.push(id);
                    (grammar.productions[id].rhs.len(), grammar.productions[id].lhs)
                }
                Step::Leave(rule) => (2, rule),
                Step::Accept => return Ok(reductions),
                Step::Error => return Err(taken),
                Step::Fork => unreachable!("these grammars have no conflicts"),
            };
        stack.truncate(stack.len() - count);
        stack.push(machine.states[*stack.last().unwrap()].gotos.iter().find(|goto| goto.rule == rule).unwrap().target);
    }
}

#[test]
fn descent_agrees_with_the_cold_machine() {
    let (mut plans, mut settled) = (0, 0);
    for seed in SEEDS {
        let drawn = draw::Grammar::draw(seed + rng::seed_offset());
        let surface = read_str(&format!("mod g; {}", drawn.text())).surface.unwrap();
        for algorithm in [Algorithm::Auto, Algorithm::Ll1] {
            let Ok(checked) = check(&surface, algorithm) else { continue };
            let compile::CompiledParser { hot: Hot::Descent(descent), cold: Some(cold), .. } =
                compile::parser(&checked)
            else {
                continue;
            };
            plans += 1;
            settled += usize::from(checked.automaton.as_ref().is_some_and(|automaton| !automaton.resolved.is_empty()));
            let mut rng = rng::Rng::new(seed);
            for _ in 0..20 {
                let Some(sentence) = drawn.sentence(&mut rng) else { continue };
                for text in [&sentence.text, &mutated(&sentence.text, &mut rng)] {
                    let [planned, expected] =
                        [&descent.fallback.machine, &cold].map(|machine| run(&checked.grammar, machine, text));
                    assert_eq!(planned, expected, "{algorithm} on {text:?}, seed {seed}:\n{}", drawn.text());
                }
            }
        }
    }
    assert!(plans > 500 && settled > 50, "{plans} plans, {settled} of them with conflicts to settle");
}
