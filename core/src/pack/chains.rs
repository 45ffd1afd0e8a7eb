//! Where chains of reductions end that have one symbol and leave its value alone.
//!
//! In a grammar of layers, an `Atom` before `)` becomes a `Product`, then a `Sum`, then an `Expr`. Each step only
//! replaces the top state, so the last one follows from the state beneath and the next token, and takes one look-up.

use crate::grammar::Grammar;
use crate::ids::{Id, IdVec, ProductionId, RuleId, StateId, TokenId};
use crate::machine::{Machine, Step};
use std::collections::BTreeMap;

/// A rule that has just been reduced to, and a class of tokens before which all states skip the same.
pub type Start = (RuleId, usize);

#[derive(Default)]
struct Chain {
    /// For each state with a goto on the rule, the state above it at the end.
    ends: Vec<(StateId, StateId)>,
    goes_on: bool,
}

pub struct Chains {
    classes: IdVec<TokenId, usize>,
    chains: IdVec<RuleId, Vec<Chain>>,
}

impl Chains {
    pub fn new(grammar: &Grammar, machine: &Machine, is_skipped: &IdVec<ProductionId, bool>) -> Self {
        // For each class and state, the rule of the skipped reduction that it makes.
        let (mut skips, mut numbers) = (Vec::new(), BTreeMap::new());
        let class = |token| {
            let rules = machine.states.iter().map(|state| match state.step(token) {
                Step::Reduce(production) if is_skipped[production] => Some(grammar.productions[production].lhs),
                _ => None,
            });
            *numbers.entry(Vec::from_iter(rules)).or_insert_with_key(|rules| {
                skips.push(rules.clone());
                skips.len() - 1
            })
        };
        let classes = grammar.tokens.ids().map(class).collect();

        let mut chains: IdVec<RuleId, Vec<Chain>> = grammar.rules.ids().map(|_| Vec::new()).collect();
        for (_, production) in grammar.productions.enumerate().filter(|&(id, _)| is_skipped[id]) {
            chains[production.lhs].resize_with(skips.len(), Chain::default);
        }
        let mut targets = IdVec::filled(None, grammar.rules.len());
        for (id, state) in machine.states.enumerate() {
            state.gotos.iter().for_each(|goto| targets[goto.rule] = Some(goto.target));
            for goto in &state.gotos {
                for (chain, skips) in chains[goto.rule].iter_mut().zip(&skips) {
                    let mut end = goto.target;
                    while let Some(rule) = skips[end.index()]
                        && let Some(next) = targets[rule]
                    {
                        (end, chain.goes_on) = (next, true);
                    }
                    chain.ends.push((id, end));
                }
            }
            state.gotos.iter().for_each(|goto| targets[goto.rule] = None);
        }
        Chains { classes, chains }
    }

    /// The ends of the chains from `rule` before `token`, if any of them has a further step.
    pub fn after(&self, rule: RuleId, token: TokenId) -> Option<(Start, &[(StateId, StateId)])> {
        let class = self.classes[token];
        let chain = self.chains[rule].get(class).filter(|chain| chain.goes_on)?;
        Some(((rule, class), &chain.ends))
    }
}
