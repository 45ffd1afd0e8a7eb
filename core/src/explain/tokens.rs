//! The lexer's errors, and the one of them that depends on the rules.

use super::words;
use crate::analysis::Sets;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lexer::{self, Lexer};
use crate::lr::{Automaton, Kind, Witnesses};

/// `grammar` is reduced. There is no lexer under `extern token`.
pub(super) fn lexer(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexer> {
    if grammar.header.external.is_some() {
        return None;
    }
    let lexer = lexer::build(grammar).map_err(|errors| diagnostics.extend(errors)).ok()?;
    let ties = lexer.contextual_ties();
    if ties.is_empty() {
        return Some(lexer);
    }
    let sets = Sets::new(grammar);
    // The check itself reports a grammar that is too large.
    let Ok(automaton) = Automaton::build(grammar, &sets, Kind::Lalr1) else { return Some(lexer) };
    let witnesses = Witnesses::new(grammar, &sets, &automaton);
    for &(first, second, ref text) in ties {
        let Some(path) = witnesses.accepting_both(grammar, [first, second]) else { continue };
        let prefix = path.iter().filter_map(|&state| automaton.symbol_before(state)).collect::<Vec<_>>();
        let position =
            if prefix.is_empty() { "at the start".to_owned() } else { format!("after `{}`", grammar.names(&prefix)) };
        let [one, other] = [first, second].map(|token| words::token(grammar, token));
        let error = Diagnostic::error(
            grammar.tokens[second].place,
            format!("contextual tokens {one} and {other} can be confused"),
        )
        .note(format!("both match {text:?}, and both can come {position}"))
        .help("narrow one pattern, so that no text matches both")
        .related(grammar.tokens[first].place, format!("…{other} ties with this"));
        diagnostics.push(error);
    }
    Some(lexer)
}
