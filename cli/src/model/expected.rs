//! Holds the conflicts of a yacc file against its `%expect` and `%expect-rr`.

use super::words;
use sentential_core::diagnostic::Diagnostic;
use sentential_core::grammar::Grammar;
use sentential_core::ids::{Place, ProductionId};
use sentential_core::lr::{Automaton, Conflict};
use sentential_core::notation::yacc::{Counts, Expected};

/// Whether every conflict is announced, by the file or by the alternatives that are reduced in it.
/// Nothing announces an endless reduction.
pub fn is_expected(grammar: &Grammar, automaton: &Automaton, expected: &Expected) -> bool {
    let has_own = |id: &ProductionId| expected.by_alternative.contains_key(&grammar.productions[*id].place);
    let is_announced = |conflict: &Conflict| conflict.reductions.iter().any(has_own);
    (expected.in_all != Counts::default() || automaton.conflicts.iter().all(is_announced))
        && miscounts(grammar, automaton, expected).is_empty()
        && automaton.endless().next().is_none()
}

/// An error for each `%expect` and `%expect-rr` whose number is not that of the conflicts.
pub fn miscounts(grammar: &Grammar, automaton: &Automaton, expected: &Expected) -> Vec<Diagnostic> {
    let mut errors = compare(expected.in_all, [automaton.shift_reduce_count(), automaton.reduce_reduce_count()], "");
    for (id, production) in grammar.productions.enumerate() {
        let Some(&counts) = expected.by_alternative.get(&production.place) else { continue };
        let own = || automaton.conflicts.iter().filter(|conflict| conflict.reductions.contains(&id));
        let found = [own().filter(|each| each.shift).count(), own().map(|each| each.reductions.len() - 1).sum()];
        errors.extend(compare(counts, found, " for this alternative"));
    }
    errors
}

/// As in Bison, either directive says that there are no conflicts of the other kind.
fn compare(counts: Counts, [shift_reduce, reduce_reduce]: [usize; 2], whose: &str) -> Vec<Diagnostic> {
    let Some((_, any_place)) = counts.shift_reduce.or(counts.reduce_reduce) else { return Vec::new() };
    let kinds = [
        ("shift/reduce conflict", shift_reduce, counts.shift_reduce),
        ("reduce/reduce conflict", reduce_reduce, counts.reduce_reduce),
    ];
    let error = |(noun, found, line): (&str, usize, Option<(usize, Place)>)| {
        let (announced, place) = line.unwrap_or((0, any_place));
        let title = format!("expected {}{whose}, found {found}", words::count(announced, noun));
        (found != announced).then(|| Diagnostic::error(place, title))
    };
    kinds.into_iter().filter_map(error).collect()
}
