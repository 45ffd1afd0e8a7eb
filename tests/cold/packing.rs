//! Packed tables say what the machine says.

use crate::support::bnf::Bnf;
use crate::support::leak;
use crate::support::rng::Rng;
use crate::tables::Tables;
use sentential::__private::{MachineTables, Probe, Production, Rule, State, Step, Token};
use sentential_core::ids::{ProductionId, RuleId, StateId, TokenId};
use sentential_core::lr::Kind;
use sentential_core::machine::{self, Goto, Machine};
use sentential_core::pack;

fn assert_same(machine: &Machine, packed: &MachineTables, tokens: u32) {
    let convert = |step| match step {
        machine::Step::Shift(state) => Step::Shift(State(state.0)),
        machine::Step::Reduce(production) => Step::Reduce(Production(production.0)),
        machine::Step::Enter(state) => Step::Enter(State(state.0)),
        machine::Step::Leave(rule) => Step::Leave(Rule(rule.0)),
        machine::Step::Accept => Step::Accept,
        machine::Step::Error => Step::Error,
        machine::Step::Fork => unreachable!("these machines have no forks"),
    };
    for (id, state) in machine.states.enumerate() {
        let mut steps = state.steps.iter().peekable();
        for token in (0..tokens).map(Token).chain([Token::INVALID, Token::UNTERMINATED]) {
            let step = steps.next_if(|(next, _)| next.0 == token.0).map_or(state.default, |&(_, step)| step);
            assert_eq!(packed.step(State(id.0), token), convert(step));
        }
        for goto in &state.gotos {
            assert_eq!(packed.goto(State(id.0), Rule(goto.rule.0)), State(goto.target.0));
        }
    }
}

#[test]
fn a_large_machine_is_packed_tightly() {
    let (states, tokens, mut rng) = (6000, 500, Rng::new(1));
    let mut state = |_| {
        let mut step = || match rng.below(6) {
            0 => machine::Step::Reduce(ProductionId(rng.below(3000) as u32)),
            1 => machine::Step::Enter(StateId(rng.below(states) as u32)),
            2 => *rng.pick(&[machine::Step::Leave(RuleId(7)), machine::Step::Accept, machine::Step::Error]),
            _ => machine::Step::Shift(StateId(rng.below(states) as u32)),
        };
        let all: Vec<_> = (0..tokens).map(|token| (TokenId(token), step())).collect();
        // As in SQL: a few states take nearly any keyword, and most take few tokens.
        let in_a_thousand = *rng.pick(&[0, 0, 0, 2, 2, 4, 4, 8, 16, 30, 60, 900]);
        let steps = all.into_iter().filter(|_| rng.below(1000) < in_a_thousand).collect();
        let goto = |rule| Goto { rule: RuleId(rule), target: StateId(rule + 1), parent: None, nests: false };
        let gotos = (0..60).filter(|_| rng.one_in(20)).map(goto).collect();
        machine::State {
            steps,
            default: machine::Step::Reduce(ProductionId(3000)),
            forks: Vec::new(),
            helps: Vec::new(),
            gotos,
            open: None,
        }
    };
    let machine = Machine { states: (0..states).map(&mut state).collect(), starts: vec![StateId(5)] };
    let bytes = pack::machine(&Tables::new(r#"mod g; S ::= "a";"#).unpacked.0, &machine).leak();
    let cells: usize = machine.states.iter().map(|state| state.steps.len() + state.gotos.len()).sum();
    assert!(bytes.len() < 12 * cells, "{} bytes for {cells} cells", bytes.len());
    let packed = leak(MachineTables::new(bytes));
    assert_eq!(packed.start(0), State(5));
    assert_same(&machine, packed, tokens);
}

/// Takes `token` in the plainest way. Returns the lowest height that the stack had.
fn take(tables: &Tables, stack: &mut Vec<State>, token: Token) -> Option<usize> {
    let mut low_water = stack.len();
    loop {
        match tables.machine.step(stack[stack.len() - 1], token) {
            Step::Shift(state) => break stack.push(state),
            Step::Accept => break,
            Step::Reduce(production) => {
                stack.truncate(stack.len() - tables.grammar.len(production));
                low_water = low_water.min(stack.len());
                stack.push(tables.machine.goto(stack[stack.len() - 1], tables.grammar.lhs(production)));
            }
            _ => return None,
        }
    }
    Some(low_water)
}

#[test]
fn a_probe_that_remembers_agrees_with_a_copy_of_the_stack() {
    let (mut rng, mut probed) = (Rng::new(2), 0);
    // Whether `;` or `.` can end a list depends on what lies under all of it.
    let lists = r#"mod g; S ::= "(" L ";" | "[" L "."; L ::= "a" L | "b" S L | ;"#;
    let random: Vec<String> = (0..150).map(|_| format!("mod g; {}", Bnf::random(&mut rng).to_rust())).collect();
    for (round, text) in random.iter().map(String::as_str).chain([lists; 300]).enumerate() {
        if round >= random.len() + 30 && probed > 1000 {
            break;
        }
        let Some(tables) = Tables::of_kind(text, Kind::Lalr1) else { continue };
        assert_same(&tables.unpacked.1, tables.machine, tables.grammar.token_count() as u32);
        let (mut probe, mut stack) = (Probe::new(tables.grammar, tables.machine), vec![tables.machine.start(0)]);
        let mut last = Token::END;
        for _ in 0..if text == lists { 2000 } else { 200 } {
            let mut choices = Vec::new();
            for token in tables.grammar.tokens() {
                let mut copy = stack.clone();
                let low_water = take(&tables, &mut copy, token);
                assert_eq!(probe.accepts(&stack, token), low_water.is_some(), "{text}");
                choices.extend(low_water.filter(|_| token != Token::END).map(|low_water| (token, low_water, copy)));
            }
            if choices.is_empty() {
                break;
            }
            // Long lists come from taking one token again and again.
            let again = choices.iter().position(|choice| choice.0 == last).filter(|_| !rng.one_in(32));
            let low_water;
            (last, low_water, stack) = choices.swap_remove(again.unwrap_or(rng.below(choices.len())));
            probe.forget_above(low_water);
            probed += usize::from(stack.len() > 64);
        }
    }
    assert!(probed > 1000, "only {probed} stacks were high enough for shortcuts");
}
