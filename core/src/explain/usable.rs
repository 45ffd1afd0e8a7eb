//! Finds the alternatives that precedence and `#[prefer]` leave no parse to use.

use crate::check::{Checked, Predictive};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{Place, ProductionId, StateId};
use crate::ll::ConflictKind;
use crate::lr::{Action, Automaton};
use crate::set::{IdSet, RuleSet};
use std::collections::BTreeSet;

/// One production for each written alternative that no parse can use, and the grammar that they belong to.
pub(super) fn unusable(checked: &Checked) -> (&Grammar, Vec<ProductionId>) {
    let (grammar, (entered, usable)) = match (&checked.ll, checked.own_automaton()) {
        (Some(ll), _) if ll.table.needs_prefer() => (&ll.grammar, predicted(ll)),
        (_, Some(automaton)) if !automaton.resolved.is_empty() => {
            (&checked.grammar, reduced(&checked.grammar, automaton))
        }
        _ => return (&checked.grammar, Vec::new()),
    };
    let mut settled: BTreeSet<Place> = usable.iter().map(|id| grammar.productions[id].place).collect();
    let productions = grammar.productions.enumerate();
    let unusable =
        productions.filter(|(_, production)| entered.contains(production.lhs) && settled.insert(production.place));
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
fn reduced(grammar: &Grammar, automaton: &Automaton) -> (RuleSet, IdSet<ProductionId>) {
    let (mut entered, mut usable) = (RuleSet::new(), IdSet::new());
    let mut reached: IdSet<StateId> = automaton.starts.iter().copied().collect();
    let mut pending = automaton.starts.clone();
    while let Some(id) = pending.pop() {
        let state = &automaton.states[id];
        for &(rule, target) in &state.gotos {
            entered.insert(rule);
            pending.extend(reached.insert(target).then_some(target));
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
