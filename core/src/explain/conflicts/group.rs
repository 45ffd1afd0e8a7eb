//! Sorts the conflicts of an LR automaton by their likely cause.

use crate::check::Checked;
use crate::explain::search::Clash;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{Place, RuleId};
use crate::lr::{Automaton, ItemId, Kind};
use std::collections::{BTreeMap, BTreeSet};

/// In a cell with more actions than this, the later ones are only paired with the first few.
const MAX_PAIRED: usize = 8;

/// The pairs of actions in each conflict.
pub(in crate::explain) fn clashes(automaton: &Automaton) -> Vec<Clash> {
    let mut clashes = Vec::new();
    for conflict in &automaton.conflicts {
        for (index, &second) in conflict.reductions.iter().enumerate() {
            let firsts = conflict
                .shift
                .then_some(None)
                .into_iter()
                .chain(conflict.reductions[..index].iter().copied().map(Some));
            clashes.extend(firsts.take(MAX_PAIRED).map(|first| Clash {
                state: conflict.state,
                token: conflict.token,
                first,
                second,
            }));
        }
    }
    clashes
}

/// A kernel item from which the token is shifted, directly or through the rule after its dot.
fn shifter(checked: &Checked, automaton: &Automaton, clash: Clash) -> Option<ItemId> {
    let mut kernel = automaton.states[clash.state].kernel.iter().copied();
    kernel.find(|&item| checked.sets.can_start(automaton.items.rest(&checked.grammar, item), clash.token))
}

/// If the clash is about which of two operators gets the operand between them, that operand's rule.
pub(in crate::explain) fn operand_rule(checked: &Checked, automaton: &Automaton, clash: Clash) -> Option<RuleId> {
    let reduced = &checked.grammar.productions[clash.second];
    let [_, .., Symbol::Rule(operand)] = reduced.rhs[..] else { return None };
    let is_operator = |&item: &ItemId| {
        automaton.items.dot(item) == 1
            && (reduced.lhs == operand || automaton.items.lhs(item) == Some(operand))
            && checked.sets.can_start(automaton.items.rest(&checked.grammar, item), clash.token)
    };
    let applies = clash.first.is_none() && !checked.grammar.rules[operand].is_helper();
    (applies && automaton.states[clash.state].kernel.iter().any(is_operator)).then_some(operand)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    /// The alternative that would end, and the rule that would go on.
    ShiftReduce(Place, Option<RuleId>),
    ReduceReduce(Place, Place),
    Operators(RuleId),
    /// LR(1) has none of these.
    Artefacts,
}

/// In the order of the grammar, and each with its best example first.
pub(super) fn by_cause(checked: &Checked, automaton: &Automaton) -> Vec<Vec<Clash>> {
    let grammar = &checked.grammar;
    let by_core = |automaton: &Automaton, clash: Clash| {
        (automaton.states[clash.state].core, clash.token, clash.first, clash.second)
    };
    let real: Option<BTreeSet<_>> = matches!(automaton.kind, Kind::Lr0 | Kind::Slr1 | Kind::Lalr1)
        .then(|| Automaton::build(grammar, &checked.sets, Kind::MinimalLr1).ok())
        .flatten()
        .map(|minimal| clashes(&minimal).into_iter().map(|clash| by_core(&minimal, clash)).collect());

    let mut groups: BTreeMap<Key, Vec<Clash>> = BTreeMap::new();
    for clash in clashes(automaton) {
        let place = |production| place_of(grammar, production);
        let key = match (clash.first, &real) {
            (_, Some(real)) if !real.contains(&by_core(automaton, clash)) => Key::Artefacts,
            (Some(first), _) => Key::ReduceReduce(place(first), place(clash.second)),
            (None, _) => operand_rule(checked, automaton, clash).map(Key::Operators).unwrap_or_else(|| {
                Key::ShiftReduce(
                    place(clash.second),
                    shifter(checked, automaton, clash).and_then(|item| automaton.items.lhs(item)),
                )
            }),
        };
        groups.entry(key).or_default().push(clash);
    }
    for (_, clashes) in groups.iter_mut().filter(|(key, _)| matches!(key, Key::Operators(_))) {
        // Two different infix operators show the problem best.
        clashes.sort_by_key(|clash| {
            let reduced = &grammar.productions[clash.second];
            (
                matches!(reduced.rhs[0], Symbol::Token(_)),
                reduced.rhs.contains(&Symbol::Token(clash.token)),
                clash.second,
                clash.token,
            )
        });
    }
    let mut groups: Vec<(Key, Vec<Clash>)> = groups.into_iter().collect();
    groups.sort_by_key(|(key, clashes)| (*key == Key::Artefacts, place_of(grammar, clashes[0].second)));
    groups.into_iter().map(|(_, clashes)| clashes).collect()
}

fn place_of(grammar: &Grammar, production: crate::ids::ProductionId) -> Place {
    grammar.productions[production].place
}
