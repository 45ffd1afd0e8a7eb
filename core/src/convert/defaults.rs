//! Says outright what yacc does in a conflict without being told.
//!
//! It shifts. A shift/reduce conflict is left when the token or the production has no level, so a new tightest level
//! for such tokens and a new loosest one for such productions settle all of these and change no other choice.
//! Among reductions it takes the earliest, which gets `#[prefer]`.

use super::Converter;
use crate::analysis::{Sets, Useless};
use crate::diagnostic::Diagnostic;
use crate::ids::{Place, TokenId};
use crate::lr::{Automaton, Kind};
use crate::notation::{Associativity, Attributes, Level, Notation, TokenRef};
use crate::set::TokenSet;
use std::collections::BTreeSet;

impl Converter<'_> {
    pub(super) fn make_defaults_explicit(&mut self) {
        let mut reduced = Useless::find(self.grammar).remove(self.grammar);
        // `grammar!` also counts the conflicts of states that precedence makes unreachable.
        reduced.notation = Notation::Rust;
        let Ok(automaton) = Automaton::build(&reduced, &Sets::new(&reduced), Kind::MinimalLr1) else { return };
        let (mut tokens, mut yielding, mut preferred) = (TokenSet::new(), BTreeSet::new(), BTreeSet::new());
        for conflict in &automaton.conflicts {
            let productions = conflict.reductions.iter().map(|&id| &reduced.productions[id]);
            if !conflict.shift {
                preferred.extend(productions.map(|production| production.place).min());
            } else if conflict.token != TokenId::END {
                tokens.extend(reduced.tokens[conflict.token].level.is_none().then_some(conflict.token));
                yielding.extend(productions.filter(|each| each.level.is_none()).map(|each| each.place));
            }
        }
        // Here precedence has ruled out the shift, which the winner would now give way to.
        for conflict in automaton.conflicts.iter().filter(|conflict| !conflict.shift) {
            let winner = reduced.productions[conflict.reductions[0]].place;
            if yielding.contains(&winner) && automaton.states[conflict.state].shift(conflict.token).is_some() {
                let title = format!(
                    "`grammar!` cannot express what yacc does with this before `{}`",
                    reduced.tokens[conflict.token].name
                );
                self.diagnostics.push(
                    Diagnostic::error(winner, title).note("it wins over a shift here, and loses to one elsewhere"),
                );
            }
        }
        self.diagnostics.dedup();

        let place = self.source.header.name.place;
        let lowest = TokenRef::Name(self.spelling.fresh("SHIFT_INSTEAD", place));
        for alternative in self.result.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            if yielding.contains(&alternative.place) {
                alternative.prec = Some(lowest.at(alternative.place));
            }
            alternative.prefer = preferred.get(&alternative.place).copied();
        }
        if !yielding.is_empty() {
            let level =
                level(vec![lowest], " Where yacc shifted by default, the alternative that lost has this level.", place);
            self.result.levels.insert(0, level);
        }
        if !tokens.is_empty() {
            let members = tokens.iter().map(|token| self.spelling.tokens[token].clone()).collect();
            self.result.levels.push(level(members, " The tokens that yacc shifted by default.", place));
        }
    }
}

fn level(members: Vec<TokenRef>, doc: &str, place: Place) -> Level {
    let attributes = Attributes { docs: vec![doc.to_owned()], ..Attributes::default() };
    Level { attributes, associativity: Associativity::Right, members, place }
}
