//! Warnings about precedence and `#[prefer]` that decide nothing, or that leave an alternative unusable.

use super::words;
use crate::algorithm::Algorithm;
use crate::analysis::{Useless, production_text};
use crate::check::{Checked, Predictive};
use crate::diagnostic::{Diagnostic, Lint};
use crate::grammar::{Grammar, Production, Symbol, last_token};
use crate::ids::{LevelId, Place, ProductionId, StateId, TokenId};
use crate::ll::ConflictKind;
use crate::lr::{Action, Automaton};
use crate::notation::Notation;
use crate::set::{IdSet, RuleSet, TokenSet};
use crate::sorted::SortedSet;
use crate::vectors::{CollectVec, PushAll};

/// What had a say in some conflict.
#[derive(Default)]
struct Decisive {
    levels: IdSet<LevelId>,
    tokens: TokenSet,
    /// Of `#[prec]` and `#[prefer]`.
    places: SortedSet<Place>,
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
        let Some(automaton) = &checked.automaton else { return };
        for resolved in &automaton.resolved {
            for &production in &resolved.by_precedence {
                self.weighed(&checked.grammar, production, Some(resolved.token));
            }
            self.places.extend(resolved.by_prefer.iter().filter_map(|&id| checked.grammar.productions[id].prefer));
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
            warning = warning.help(format!("remove it, or silence this with `#[allow({})]`", lint.name()));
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
        let note = "wherever it could be, precedence or a preference picks something else";
        warn(allowed_in(grammar, production), Lint::UnusableAlternative, production.place, title, note);
    }
    if checked.algorithm == Algorithm::OperatorPrecedence && checked.automaton.is_none() {
        return warnings;
    }

    let mut decisive = Decisive::default();
    required.iter().chain([checked]).for_each(|checked| decisive.add(checked));
    let (prec, prefer) =
        if written.notation == Notation::Rust { ("#[prec]", "#[prefer]") } else { ("%prec", "%prefer") };
    let no_conflict = "there is no conflict for it to settle";
    for production in written.productions.iter().filter(|production| useless.keeps(production)) {
        let allowed = allowed_in(written, production);
        if let Some(place) = production.prefer.filter(|place| !decisive.places.contains(place)) {
            let note = match checked.algorithm {
                Algorithm::Backtrack => "`backtrack` takes the first derivation in written order",
                _ => no_conflict,
            };
            warn(allowed, Lint::UnusedPrefer, place, format!("this `{prefer}` decides nothing"), note);
        }
        // If its whole level is idle, the line's warning says so.
        if let (Some(place), Some(level)) = (production.prec, production.level)
            && decisive.levels.contains(level)
            && !decisive.places.contains(&place)
        {
            let allowed = [allowed, &written.levels[level].attributes.allow].concat();
            warn(&allowed, Lint::UnusedPrecedence, place, format!("this `{prec}` decides nothing"), no_conflict);
        }
    }
    for (id, level) in written.levels.enumerate() {
        let members = level.members.iter().map(|member| format!("`{}`", member.written()));
        let title = |names: String| format!("the precedence of {names} decides nothing");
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
    warnings
}

/// The `allow` of the rule that a production was written in.
fn allowed_in<'a>(grammar: &'a Grammar, production: &Production) -> &'a [Lint] {
    let own = &grammar.rules[production.lhs];
    if !own.is_helper() {
        return &own.allow;
    }
    &grammar.rules.iter().find(|rule| !rule.is_helper() && rule.written_in == own.written_in).unwrap_or(own).allow
}

/// One production for each written alternative that no parse can use, and the grammar that they belong to.
pub(super) fn unusable(checked: &Checked) -> (&Grammar, Vec<ProductionId>) {
    let (grammar, (entered, usable)) = match (&checked.ll, checked.own_automaton()) {
        (Some(ll), _) if ll.table.needs_prefer() => (&ll.grammar, predicted(ll)),
        (_, Some(automaton)) if !automaton.resolved.is_empty() => {
            (&checked.grammar, reduced(&checked.grammar, automaton))
        }
        _ => return (&checked.grammar, Vec::new()),
    };
    let mut settled: SortedSet<Place> = usable.iter().map(|id| grammar.productions[id].place).collect();
    let productions = grammar.productions.enumerate();
    let unusable =
        productions.filter(|(_, production)| entered.contains(production.lhs) && settled.insert(production.place));
    (grammar, unusable.map(|(id, _)| id).collect_vec())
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
            pending.push_all(reached.insert(target).then_some(target));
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
