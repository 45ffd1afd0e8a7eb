//! Conflicts, in plain words.

use crate::analysis::production_text;
use crate::check::Checked;
use crate::diagnostic::Diagnostic;

pub(super) fn plain(checked: &Checked) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut report = |grammar: &crate::grammar::Grammar, production, what: String| {
        let title = format!("{what} in `{}`", production_text(grammar, production));
        diagnostics.push(Diagnostic::error(grammar.productions[production].place, title));
    };
    let grammar = &checked.grammar;
    if let Some(automaton) = checked.own_automaton() {
        for conflict in &automaton.conflicts {
            report(grammar, conflict.reductions[0], format!("conflict on `{}`", grammar.tokens[conflict.token].name));
        }
        for endless in automaton.loops.iter().filter(|endless| endless.chosen_by.is_some()) {
            report(grammar, endless.production, "endless loop".to_owned());
        }
    }
    if let Some(ll) = &checked.ll {
        for chain in &ll.table.left_recursion {
            report(&ll.grammar, chain.links[0].production, "left recursion".to_owned());
        }
        for conflict in &ll.table.conflicts {
            report(
                &ll.grammar,
                conflict.productions[0],
                format!("conflict on `{}`", ll.grammar.tokens[conflict.token].name),
            );
        }
    }
    diagnostics.truncate(10);
    diagnostics
}
