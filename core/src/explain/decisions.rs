//! Warnings about precedence and `#[prefer]` that have no effect, or that leave an alternative unusable.

use super::usable::unusable;
use super::{first_word, words};
use crate::algorithm::Algorithm;
use crate::analysis::{Useless, production_text};
use crate::check::{Checked, Predictive};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Grammar, last_token};
use crate::ids::{LevelId, Place, ProductionId, TokenId};
use crate::notation::{Notation, Surface};
use crate::set::{IdSet, TokenSet};
use std::collections::BTreeSet;

/// What decided some conflict.
#[derive(Default)]
struct Decisive {
    levels: IdSet<LevelId>,
    tokens: TokenSet,
    /// Of `#[prec]` and `#[prefer]`.
    places: BTreeSet<Place>,
}

impl Decisive {
    fn add(&mut self, checked: &Checked) {
        if let Some(Predictive { grammar, table }) = &checked.ll {
            for resolved in &table.resolved {
                match resolved.by_prefer {
                    Some(winner) => self.places.extend(grammar.productions[winner].prefer),
                    None => self.weighed(grammar, resolved.conflict.productions[0], Some(resolved.conflict.token)),
                }
            }
            // A level is also what makes left recursion climbable.
            for (id, production) in table.climbed.iter().flat_map(|rule| grammar.productions_of(rule)) {
                if production.starts_with_lhs() {
                    self.weighed(grammar, id, None);
                }
            }
        }
        // What multiplying out made needless is still needed under the other algorithms.
        let before = checked.settled_before.iter().map(|(grammar, cells)| (grammar, cells));
        for (grammar, cells) in checked.automaton.iter().map(|it| (&checked.grammar, &it.resolved)).chain(before) {
            for cell in cells {
                cell.by_precedence.iter().for_each(|&production| self.weighed(grammar, production, Some(cell.token)));
                self.places.extend(cell.by_prefer.iter().filter_map(|&id| grammar.productions[id].prefer));
            }
        }
    }

    fn weighed(&mut self, grammar: &Grammar, production: ProductionId, against: Option<TokenId>) {
        let production = &grammar.productions[production];
        self.tokens.extend(against);
        self.levels.extend(production.level.into_iter().chain(against.and_then(|token| grammar.tokens[token].level)));
        match production.prec {
            Some(place) => _ = self.places.insert(place),
            None => self.tokens.extend(last_token(&production.rhs)),
        }
    }
}

/// `written` is the grammar before reduction. Whatever decides something under a `required` class is of use too.
pub(super) fn warnings(
    surface: &Surface,
    written: &Grammar,
    useless: &Useless,
    checked: &Checked,
    required: &[Checked],
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let mut warn = |allowed: &[Lint], lint: Lint, place: Place, title: String, note: &str| {
        if lint.is_allowed_by(allowed) || lint.is_allowed_by(&written.header.allow) {
            return;
        }
        let mut warning = Diagnostic::warning(lint, place, title).note(note);
        if written.notation == Notation::Rust {
            warning =
                warning.help(format!("consider removing it, or silence this warning with `#[allow({})]`", lint.name()));
        }
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    };

    let (grammar, unusable) = unusable(checked);
    for id in unusable {
        let production = &grammar.productions[id];
        let title = match grammar.rules[production.lhs].is_helper() {
            true => format!("`{}` can never be matched here", grammar.names(&production.rhs)),
            false => format!("the alternative `{}` can never be matched", production_text(grammar, id)),
        };
        let note = "wherever it could match, precedence or a preference picks something else";
        warn(grammar.allowed_in(production), Lint::UnusableAlternative, production.place, title, note);
    }
    if checked.algorithm == Algorithm::OperatorPrecedence && checked.automaton.is_none() {
        return warnings;
    }

    let mut decisive = Decisive::default();
    required.iter().chain([checked]).for_each(|checked| decisive.add(checked));
    let (prec, prefer) =
        if written.notation == Notation::Rust { ("#[prec]", "#[prefer]") } else { ("%prec", "%prefer") };
    let mismatches = match written.levels.is_empty() {
        true => Vec::new(),
        false => first_word::mismatches(written, &|place| !decisive.places.contains(&place)),
    };
    // Those warnings say more about these alternatives and their levels.
    for operator in mismatches.iter().flat_map(|mismatch| &mismatch.operators) {
        decisive.places.extend(operator.prec);
        decisive.levels.extend(operator.level);
    }
    let no_conflict = "there is no conflict for it to resolve";
    for production in written.productions.iter().filter(|production| useless.keeps(production)) {
        let allowed = written.allowed_in(production);
        if let Some(place) = production.prefer.filter(|place| !decisive.places.contains(place)) {
            let note = match checked.algorithm {
                Algorithm::Backtrack => "`backtrack` takes the first derivation in written order",
                _ => no_conflict,
            };
            warn(allowed, Lint::UnusedPrefer, place, format!("this `{prefer}` has no effect"), note);
        }
        // If its whole level is idle, the line's warning says so.
        if let (Some(place), Some(level)) = (production.prec, production.level)
            && decisive.levels.contains(level)
            && !decisive.places.contains(&place)
        {
            let allowed = [allowed, &written.levels[level].attributes.allow].concat();
            warn(&allowed, Lint::UnusedPrecedence, place, format!("this `{prec}` has no effect"), no_conflict);
        }
    }
    // A line with a name has an effect on messages.
    for (id, level) in written.levels.enumerate().filter(|(_, level)| level.attributes.display.is_none()) {
        let members = level.members.iter().map(|member| format!("`{}`", member.written()));
        let title = |names: String| format!("the precedence of {names} has no effect");
        let allowed = &level.attributes.allow;
        if !decisive.levels.contains(id) {
            warn(allowed, Lint::UnusedPrecedence, level.place, title(words::listed(members, "and")), no_conflict);
            continue;
        }
        // Any member may be what a `#[prec]` names.
        if written.productions.iter().any(|production| production.prec.is_some() && production.level == Some(id)) {
            continue;
        }
        for (member, name) in level.members.iter().zip(members) {
            let mut tokens = written.tokens.enumerate().filter(|(_, token)| token.level == Some(id));
            if tokens.any(|(id, token)| !decisive.tokens.contains(id) && token.name == member.written()) {
                warn(allowed, Lint::UnusedPrecedence, member.place(), title(name), no_conflict);
            }
        }
    }
    warnings.extend(first_word::warnings(surface, written, checked, &mismatches));
    warnings
}
