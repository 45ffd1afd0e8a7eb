//! The declarations of a yacc file.

use super::{Converter, loss};
use crate::algorithm::Algorithm;
use crate::analysis::{Sets, Useless};
use crate::diagnostic::Diagnostic;
use crate::lr::{Action, Automaton, Kind};
use crate::notation::{Notation, TokenRef};
use std::collections::BTreeSet;

impl Converter<'_> {
    pub(super) fn finish_yacc(&mut self) {
        self.warn_of_patterns();
        let mut lines = self.conflict_declarations();
        let named = self.result.tokens.iter().map(|token| &token.name).chain(&self.spelling.no_level);
        let named: Vec<String> = named.map(TokenRef::written).collect();
        if named.iter().any(|name| name.contains(char::is_lowercase)) {
            // A token `if` must not become a C identifier.
            lines.push("%define api.token.prefix {TOK_}".to_owned());
        }
        lines.extend(named.chunks(8).map(|names| format!("%token {}", names.join(" "))));
        for level in &self.result.levels {
            let members: Vec<_> = level.members.iter().map(TokenRef::written).collect();
            lines.push(format!("%{} {}", level.associativity.keyword(), members.join(" ")));
        }
        let starts: Vec<_> =
            self.result.rules.iter().filter(|rule| rule.public).map(|rule| rule.name.written()).collect();
        lines.push(format!("%start {}", starts.join(" ")));
        self.result.header.preamble = lines.join("\n");
    }

    /// Asks Bison for as strong an algorithm as the grammar needs, and announces what `#[prefer]` used to settle.
    fn conflict_declarations(&mut self) -> Vec<String> {
        let grammar = Useless::find(self.grammar).remove(self.grammar);
        let (sets, mut lines) = (Sets::new(&grammar), Vec::new());
        let build = |kind| Automaton::build(&grammar, &sets, kind).ok().filter(|_| !grammar.entries.is_empty());
        let Some(mut automaton) = build(Kind::Lalr1) else { return lines };
        if self.source.notation == Notation::Rust
            && self.source.header.algorithm != Algorithm::Lalr1
            && let Some(minimal) =
                build(Kind::MinimalLr1).filter(|minimal| minimal.states.len() > automaton.states.len())
        {
            lines.push("%define lr.type ielr".to_owned());
            automaton = minimal;
        }
        let preferred: Vec<_> = automaton.resolved.iter().filter(|cell| !cell.by_prefer.is_empty()).collect();
        let mut reported = BTreeSet::new();
        for cell in &preferred {
            let is_default = match cell.action {
                Action::Reduce(production) => !cell.shift && cell.reductions[0] == production,
                _ => true,
            };
            let production = &grammar.productions[cell.by_prefer[0]];
            let place = production.prefer.unwrap_or(production.place);
            if !is_default && reported.insert(place) {
                let error =
                    Diagnostic::error(place, "yacc cannot express this preference, and would choose the other way");
                self.diagnostics.push(error.help("settle the conflict with precedence, or put the winner first"));
            } else if is_default && !cell.shift && reported.insert(place) {
                self.diagnostics.push(loss(place, "yacc chooses the same way, but reports a reduce/reduce conflict"));
            }
        }
        let all_shifts =
            preferred.iter().all(|cell| matches!(cell.action, Action::Shift(_)) && cell.reductions.len() == 1);
        if !preferred.is_empty() && all_shifts && automaton.conflicts.is_empty() {
            lines.push(format!("%expect {}", preferred.len()));
        }
        lines
    }
}
