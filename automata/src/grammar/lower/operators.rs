//! Gives each token of `E ("+" | "-") E` a production of its own, so that each brings its own precedence.

use crate::grammar::{Grammar, Lists, Production, Rule, RuleKind, Symbol};
use crate::ids::{IdVec, Place, RuleId};
use std::collections::{BTreeSet, HashMap};

type Bodies = IdVec<RuleId, Vec<Production>>;

/// `with_actions` has the places of the groups' alternatives that have one, also where no values are built.
pub fn split(grammar: &mut Grammar, bodies: &mut Bodies, lists: Lists, with_actions: &BTreeSet<Place>) {
    let mut singles = HashMap::new();
    for rule in bodies.ids().filter(|&rule| !grammar.rules[rule].is_helper()).collect::<Vec<_>>() {
        for production in std::mem::take(&mut bodies[rule]) {
            let Some((position, group)) = operator_group(grammar, bodies, &production, lists) else {
                bodies[rule].push(production);
                continue;
            };
            for (index, inner) in bodies[group].clone().into_iter().enumerate() {
                let split = if with_actions.contains(&inner.place) {
                    // The action must still run before the right operand's do, so it keeps a rule.
                    let single = *singles.entry((group, index)).or_insert_with(|| {
                        let name = grammar.names(&inner.rhs);
                        bodies.push(vec![inner.clone()]);
                        grammar.rules.push(Rule { name, ..grammar.rules[group].clone() })
                    });
                    let mut split = Production { level: inner.level, ..production.clone() };
                    split.rhs[position] = Symbol::Rule(single);
                    split
                } else {
                    grammar.substitute(&production, position, &inner)
                };
                bodies[rule].push(split);
            }
        }
    }
}

/// The last group that has a level in it, if no token comes after it.
fn operator_group(
    grammar: &Grammar,
    bodies: &Bodies,
    production: &Production,
    lists: Lists,
) -> Option<(usize, RuleId)> {
    for (position, &symbol) in production.rhs.iter().enumerate().rev() {
        let Symbol::Rule(rule) = symbol else { return None };
        if grammar.rules[rule].kind == RuleKind::Group && bodies[rule].iter().any(|inner| inner.level.is_some()) {
            let is_infix = position == 1 && production.rhs[0] == Symbol::Rule(production.lhs);
            // Anywhere else, the productions would share a prefix, which LL(1) forbids.
            let fits = lists != Lists::RightRecursive || position == 0 || is_infix;
            return (fits && production.prec.is_none()).then_some((position, rule));
        }
    }
    None
}
