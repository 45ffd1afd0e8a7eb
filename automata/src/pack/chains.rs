//! Where chains of reductions end that have one symbol and leave its value alone.
//!
//! In a grammar of layers, an `Atom` before `)` becomes a `Product`, then a `Sum`, then an `Expr`. Each step only
//! replaces the top state, so the last one follows from the state beneath and the next token, and takes one look-up.
//!
//! | Beneath | Next token | The chain from `Atom` ends in |
//! |---|---|---|
//! | `(` | `)` | `Expr` |
//! | `(` | `+` | `Sum` |
//! | `Sum +` | `)` | `Product`, as the next reduction has three symbols |

use crate::grammar::Grammar;
use crate::ids::{Id, IdVec, ProductionId, RuleId, StateId, TokenId};
use crate::machine::{Machine, Step};
use std::collections::HashMap;

/// A rule that has just been reduced to, and a class of tokens before which all states skip the same.
pub type Start = (RuleId, usize);

/// For each state with a goto on the rule, the state above it at the end.
type Ends = Vec<(StateId, StateId)>;

pub struct Chains {
    classes: IdVec<TokenId, usize>,
    chains: IdVec<RuleId, Vec<Ends>>,
    /// Whether any has more than one step.
    are_long: bool,
}

impl Chains {
    pub fn new(grammar: &Grammar, machine: &Machine, is_skipped: &IdVec<ProductionId, bool>) -> Self {
        // For each class and state, the rule of the skipped reduction that it makes.
        let (mut skips, mut numbers) = (Vec::new(), HashMap::new());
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

        let mut chains: IdVec<RuleId, Vec<Ends>> = grammar.rules.ids().map(|_| Vec::new()).collect();
        for (_, production) in grammar.productions.enumerate().filter(|&(id, _)| is_skipped[id]) {
            chains[production.lhs].resize_with(skips.len(), Ends::new);
        }
        let (mut targets, mut are_long) = (IdVec::filled(None, grammar.rules.len()), false);
        for (id, state) in machine.states.enumerate() {
            state.gotos.iter().for_each(|goto| targets[goto.rule] = Some(goto.target));
            for goto in &state.gotos {
                for (chain, skips) in chains[goto.rule].iter_mut().zip(&skips) {
                    let mut end = goto.target;
                    while let Some(rule) = skips[end.index()]
                        && let Some(next) = targets[rule]
                    {
                        (end, are_long) = (next, true);
                    }
                    chain.push((id, end));
                }
            }
            state.gotos.iter().for_each(|goto| targets[goto.rule] = None);
        }
        Chains { classes, chains, are_long }
    }

    /// The ends of the chains from `rule` before `token`, unless the grammar gains nothing from them.
    pub fn after(&self, rule: RuleId, token: TokenId) -> Option<(Start, &[(StateId, StateId)])> {
        let class = self.classes[token];
        let chain = self.chains[rule].get(class).filter(|_| self.are_long)?;
        Some(((rule, class), chain))
    }
}
