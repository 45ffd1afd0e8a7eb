//! Chooses the parser for a checked grammar. The macro only prints what is chosen here.

use crate::algorithm::Algorithm;
use crate::analysis::Sets;
use crate::check::Checked;
use crate::descent::{Calls, Plan, Predictive};
use crate::grammar::Grammar;
use crate::machine::Machine;
use crate::pack;

pub struct CompiledParser {
    /// What `parse` runs.
    pub hot: Hot,
    /// What gives errors, depth, `recover`, `parse_prefix` and `tree`. Only [`Hot::General`] can do without it.
    pub cold: Option<Machine>,
    /// Which parser it is and why, for the module's documentation.
    pub summary: String,
}

pub enum Hot {
    Descent(Box<Descent>),
    /// The table driver, on this machine or else on the cold one.
    Table(Option<Machine>),
    /// An engine of the runtime that finds the whole derivation before any action runs.
    General(Engine),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    Backtrack,
    Operators,
}

pub struct Descent {
    pub plan: Plan,
    pub calls: Calls,
    /// Takes over a guarded call when the real stack runs low.
    pub fallback: Predictive,
}

/// The fastest hot parser that gives the algorithm's results, and the machine of the cold path.
pub fn parser(checked: &Checked) -> CompiledParser {
    let grammar = &checked.grammar;
    let descent = |plan: Plan| {
        let calls = Calls::new(grammar, &plan);
        let fallback = plan.machine(grammar, calls.guarded_goals.iter().copied());
        Hot::Descent(Box::new(Descent { plan, calls, fallback }))
    };
    let ll1 = || Plan::ll1(grammar, &Sets::without_recovery(grammar));
    let (hot, summary) = match (checked.algorithm, &checked.automaton) {
        _ if checked.forking_automaton().is_some() => {
            (Hot::Table(None), "minimal LR(1) tables that look further ahead where they have to".to_owned())
        }
        (Algorithm::Auto | Algorithm::Glr, Some(automaton)) => match Plan::matching(grammar, automaton) {
            Ok(plan) => (descent(plan), "recursive descent, because the next token decides every choice".to_owned()),
            Err(unfit) => (Hot::Table(None), format!("minimal LR(1) tables, because {}", unfit.reason(grammar))),
        },
        (Algorithm::Ll1, _) if !grammar.has_hooks() => (descent(ll1()), "recursive descent".to_owned()),
        (Algorithm::Ll1 | Algorithm::Ll1Table, _) => (
            Hot::Table(Some(ll1().machine(grammar, []).machine)),
            "a predictive table and an explicit stack".to_owned(),
        ),
        (Algorithm::Backtrack | Algorithm::OperatorPrecedence, Some(_)) if grammar.first_effect().is_some() => {
            (Hot::Table(None), "shift-reduce tables, because effects must run as the input is read".to_owned())
        }
        (Algorithm::Backtrack, _) => (Hot::General(Engine::Backtrack), "a memoised top-down search".to_owned()),
        (Algorithm::OperatorPrecedence, automaton) => operator_precedence(grammar, automaton.is_some()),
        _ => (Hot::Table(None), "shift-reduce tables".to_owned()),
    };
    let cold = match &checked.automaton {
        Some(automaton) if checked.algorithm == Algorithm::Glr => Some(automaton.forking_machine(grammar)),
        Some(automaton) if !checked.ll_needs_prefer() => Some(automaton.machine(grammar)),
        _ if matches!(hot, Hot::General(_)) => None,
        _ => Some(Plan::ll1(grammar, &checked.sets).machine(grammar, []).machine),
    };
    let cold = cold.map(|machine| pack::split_contexts(grammar, machine));
    CompiledParser { hot, cold, summary }
}

fn operator_precedence(grammar: &Grammar, is_lr1: bool) -> (Hot, String) {
    if !grammar.lexer_needs_parser() {
        return (Hot::General(Engine::Operators), "a table of operator-precedence relations".to_owned());
    }
    let (hot, name) = match is_lr1 {
        true => (Hot::Table(None), "shift-reduce tables"),
        false => (Hot::General(Engine::Backtrack), "a memoised top-down search"),
    };
    (hot, format!("{name}, because relations cannot tell the lexer which tokens are acceptable"))
}
