//! Sorts the conflicts of an LR automaton by their likely cause.

use crate::check::Checked;
use crate::explain::search::Clash;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{Place, ProductionId, RuleId, StateId};
use crate::lr::{Automaton, ItemId, Kind};
use std::collections::{BTreeMap, HashMap, HashSet};

/// In a cell with more actions than this, the later ones are only paired with the first few.
const MAX_PAIRED: usize = 8;

/// The pairs of actions in each conflict.
pub fn clashes(automaton: &Automaton) -> Vec<Clash> {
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

/// The rule of a kernel item from which the token is shifted, directly or through the rule after its dot.
fn shifting_rule(checked: &Checked, automaton: &Automaton, clash: Clash) -> Option<RuleId> {
    let (mut kernel, items) = (automaton.states[clash.state].kernel.iter().copied(), &automaton.items);
    let item = kernel.find(|&item| checked.sets.can_start(items.rest(&checked.grammar, item), clash.token))?;
    match items.next(item) {
        Some(Symbol::Rule(entry)) if items.lhs(item).is_none() => Some(entry),
        _ => items.lhs(item),
    }
}

/// If the clash is about which of two operators gets the operand between them, that operand's rule.
pub fn operand_rule(checked: &Checked, automaton: &Automaton, clash: Clash) -> Option<RuleId> {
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

/// If the cell has other reductions of the same symbols as those of the clash, the place of the first.
fn first_alike(grammar: &Grammar, automaton: &Automaton, clash: Clash) -> Option<Place> {
    let is_alike = |id: &ProductionId| grammar.productions[*id].rhs == grammar.productions[clash.second].rhs;
    let cell =
        automaton.conflicts.binary_search_by_key(&(clash.state, clash.token), |cell| (cell.state, cell.token)).ok()?;
    let mut alike = automaton.conflicts[cell].reductions.iter().copied().filter(is_alike);
    let first = alike.next().filter(|_| alike.next().is_some() && clash.first.iter().all(is_alike))?;
    Some(grammar.productions[first].place)
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    /// The alternative that would end, and the rule that would go on.
    ShiftReduce(Place, Option<RuleId>),
    ReduceReduce(Place, Place),
    /// Several rules end with the same symbols, and this is the first of them.
    SameSymbols(Place),
    Operators(RuleId),
    /// LR(1) has none of these.
    Artefacts,
}

/// In the order of the grammar, and each with its best example first.
pub fn by_cause(checked: &Checked, automaton: &Automaton) -> Vec<Vec<Clash>> {
    let grammar = &checked.grammar;
    // For each dispute that LR(1) has too, the cores of the states that have it there.
    let dispute = |clash: Clash| (clash.token, clash.first, clash.second);
    let is_weak = matches!(automaton.kind, Kind::Lr0 | Kind::Slr1 | Kind::Lalr1);
    let real =
        is_weak.then(|| Automaton::build(grammar, &checked.sets, Kind::MinimalLr1).ok()).flatten().map(|minimal| {
            let mut real: HashMap<_, HashSet<StateId>> = HashMap::new();
            for clash in clashes(&minimal) {
                real.entry(dispute(clash)).or_default().insert(minimal.states[clash.state].core);
            }
            real
        });
    let is_real_here = |clash: Clash| {
        real.as_ref().is_none_or(|real| real.get(&dispute(clash)).is_some_and(|cores| cores.contains(&clash.state)))
    };
    let (mut all, artefacts): (Vec<Clash>, Vec<Clash>) =
        clashes(automaton).into_iter().partition(|&clash| is_real_here(clash));
    all.extend(artefacts);

    let mut groups: BTreeMap<Key, Vec<Clash>> = BTreeMap::new();
    let mut keys = HashMap::new();
    for clash in all {
        let place = |production: ProductionId| grammar.productions[production].place;
        let alike = first_alike(grammar, automaton, clash);
        let key = match (clash.first, &real) {
            (_, Some(real)) if !real.contains_key(&dispute(clash)) => Key::Artefacts,
            (Some(first), _) => alike.map_or(Key::ReduceReduce(place(first), place(clash.second)), Key::SameSymbols),
            (None, _) => operand_rule(checked, automaton, clash)
                .map(Key::Operators)
                .or(alike.map(Key::SameSymbols))
                .unwrap_or_else(|| Key::ShiftReduce(place(clash.second), shifting_rule(checked, automaton, clash))),
        };
        // No fix can tell these from the same dispute where it is real, so they go with that.
        let first_key = *keys.entry(dispute(clash)).or_insert(key);
        groups.entry(if is_real_here(clash) { key } else { first_key }).or_default().push(clash);
    }
    let mut groups = groups.into_iter().collect::<Vec<_>>();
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
    groups.sort_by_key(|(key, clashes)| (*key == Key::Artefacts, grammar.productions[clashes[0].second].place));
    groups.into_iter().map(|(_, clashes)| clashes).collect::<Vec<_>>()
}
