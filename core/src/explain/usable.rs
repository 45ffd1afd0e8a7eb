//! Finds the alternatives that precedence and `#[prefer]` leave no parse to use.

use crate::check::{Checked, Predictive};
use crate::grammar::{Grammar, Production, Symbol};
use crate::ids::{Place, ProductionId, StateId};
use crate::ll::ConflictKind;
use crate::lr::{Action, Automaton};
use crate::set::{IdSet, RuleSet};
use std::collections::HashSet;

/// One production for each written alternative that no parse can use, and the grammar that they belong to.
pub(super) fn unusable(checked: &Checked) -> (&Grammar, Vec<ProductionId>) {
    let (grammar, (entered, usable)) = match (&checked.ll, checked.own_automaton()) {
        (Some(ll), _) if ll.table.needs_prefer() => (&ll.grammar, predicted(ll)),
        (_, Some(automaton)) if !automaton.resolved.is_empty() => (&checked.grammar, reduced(checked, automaton)),
        _ => return (&checked.grammar, Vec::new()),
    };
    let matched: IdSet<Place> = usable.iter().map(|id| grammar.productions[id].place).collect();
    // Of an alternative that was multiplied out, a part may be usable and an optional symbol not.
    let symbols = |id: ProductionId| {
        let Production { place, rhs_places, .. } = &grammar.productions[id];
        rhs_places.iter().map(move |symbol| (*place, *symbol))
    };
    let matched_symbols: HashSet<(Place, Place)> = usable.iter().flat_map(symbols).collect();
    let mut reported = IdSet::new();
    let unusable = grammar.productions.enumerate().filter(|&(id, production)| {
        let lacks_symbol =
            !grammar.rules[production.lhs].is_helper() && symbols(id).any(|it| !matched_symbols.contains(&it));
        entered.contains(production.lhs)
            && (!matched.contains(production.place) || lacks_symbol)
            && reported.insert(production.place)
    });
    (grammar, unusable.map(|(id, _)| id).collect::<Vec<_>>())
}

/// The rules that a predictive parser can enter, and the productions that it can choose.
fn predicted(Predictive { grammar, table }: &Predictive) -> (RuleSet, IdSet<ProductionId>) {
    let mut usable: IdSet<ProductionId> = table.rows.iter().flatten().map(|&(_, production)| production).collect();
    for (id, production) in grammar.productions.enumerate() {
        let is_tail = table.climbed.contains(production.lhs) && production.starts_with_lhs();
        let loses_on = |token| {
            let mut disputes = table.resolved.iter().filter(|each| each.conflict.kind == ConflictKind::Tails);
            disputes.any(|each| {
                each.conflict.token == token && each.conflict.productions.contains(&id) && each.by_prefer != Some(id)
            })
        };
        if !table.sets.counts(production)
            || (is_tail && !table.sets.first_of(&production.rhs[1..]).iter().all(loses_on))
        {
            usable.insert(id);
        }
    }
    (grammar.rules.ids().collect(), usable)
}

/// The rules that an LR parser can enter, and the productions that it can reduce.
fn reduced(Checked { grammar, sets, .. }: &Checked, automaton: &Automaton) -> (RuleSet, IdSet<ProductionId>) {
    let (mut entered, mut usable) = (RuleSet::new(), IdSet::new());
    let mut reached: IdSet<StateId> = automaton.starts.iter().copied().collect();
    let mut pending = automaton.starts.clone();
    while let Some(id) = pending.pop() {
        let state = &automaton.states[id];
        for &(rule, target) in &state.gotos {
            entered.insert(rule);
            let begins = |token| {
                let is_start = |action: &Action| match *action {
                    Action::Reduce(id) => grammar.productions[id].rhs.is_empty(),
                    _ => true,
                };
                automaton.cell(id, token).iter().any(is_start)
            };
            if !reached.contains(target) && (sets.nullable.contains(rule) || sets.first[rule].iter().any(begins)) {
                reached.insert(target);
                pending.push(target);
            }
        }
        for &(token, target) in &state.shifts {
            if !reached.contains(target) && automaton.cell(id, token).contains(&Action::Shift(target)) {
                reached.insert(target);
                pending.push(target);
            }
        }
        for reduction in &state.reductions {
            let action = Action::Reduce(reduction.production);
            if reduction.lookahead.iter().any(|token| automaton.cell(id, token).contains(&action)) {
                usable.insert(reduction.production);
            }
        }
    }
    // A rule that only unusable alternatives begin is not worth a warning of its own.
    let mut used: RuleSet = grammar.entries.iter().copied().collect();
    for &symbol in usable.iter().flat_map(|id: ProductionId| &grammar.productions[id].rhs) {
        if let Symbol::Rule(rule) = symbol {
            used.insert(rule);
        }
    }
    (entered.intersection(&used), usable)
}
