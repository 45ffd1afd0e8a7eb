//! Words left recursion and the conflicts of an LL(1) table.

use super::{MAX_LISTED, MAX_RELATED, MAX_REPORTS, Report};
use crate::algorithm::Algorithm;
use crate::analysis::{Chain, Reason, Sets, production_text};
use crate::check::{Failure, Predictive, check};
use crate::diagnostic::Diagnostic;
use crate::explain::causes::Cell;
use crate::explain::causes::ll::{Ambiguities, Problem, problems};
use crate::explain::example::{Examples, owner};
use crate::explain::fix::{LlProblem, Trials};
use crate::explain::search::{Case, Cause, Searcher};
use crate::explain::{structure, words};
use crate::grammar::{Grammar, Production, Symbol};
use crate::ids::{ProductionId, TokenId};
use crate::ll::{Conflict, ConflictKind, Table, is_operator};
use crate::lr::{Automaton, Kind};
use crate::notation::Surface;
use crate::set::TokenSet;

/// A set in a message shows at most this many tokens, and an argument this many steps.
const MAX_SHOWN: usize = 8;

struct Reporter<'a> {
    algorithm: Algorithm,
    grammar: &'a Grammar,
    table: &'a Table,
    searcher: Option<Searcher<'a>>,
    examples: Examples<'a>,
}

/// With `trials`, a report for each cause; without, one for each conflict. Also counts the conflicts left out.
pub(super) fn reports(
    surface: &Surface,
    algorithm: Algorithm,
    predictive: &Predictive,
    mut trials: Option<&mut Trials>,
) -> (Vec<Report>, usize) {
    let Predictive { grammar, table } = predictive;
    let sets = Sets::new(grammar);
    let automaton = Automaton::build(grammar, &sets, Kind::Lalr1).ok();
    let searcher = automaton.as_ref().map(|automaton| Searcher::new(grammar, &sets, automaton));
    let reporter = Reporter { algorithm, grammar, table, searcher, examples: Examples::new(grammar) };
    let bottom_up = match trials.as_ref().map(|_| check(surface, Algorithm::Auto)) {
        Some(Err(Failure::Conflicts(checked))) => Some(checked),
        _ => None,
    };

    let mut ambiguities = bottom_up.as_deref().and_then(Ambiguities::new);

    let mut problems = problems(grammar, table, trials.is_some());
    let mut reports = Vec::new();
    while reports.len() < if trials.is_some() { MAX_REPORTS } else { MAX_LISTED }
        && let Some(mut problem) = problems.pop_front()
    {
        problem.conflicts.sort_by_key(|conflict| reporter.examples.keyword_names.contains(conflict.token));
        let (mut diagnostic, case) = match problem.chains.first() {
            Some(chain) => (reporter.left_recursion(chain), None),
            None => reporter.conflict(&problem.conflicts),
        };
        let mut fixes = Vec::new();
        if let Some(trials) = trials.as_deref_mut() {
            let ambiguity = ambiguities.as_mut().and_then(|ambiguities| ambiguities.note(grammar, &problem));
            let is_ambiguous = ambiguity.is_some();
            diagnostic.notes.extend(ambiguity);
            let spine =
                case.iter().flat_map(|case: &Case| case.readings.iter().flatten().map(|reading| reading.spine.clone()));
            let spines = automaton.as_ref().map(|automaton| (&automaton.items, spine.collect::<Vec<_>>()));
            let Problem { chains, conflicts } = &problem;
            fixes = trials.ll_fixes(&LlProblem {
                chains,
                conflicts,
                spines,
                is_ambiguous,
                bottom_up: bottom_up.as_deref(),
            });
            if let Some(fix) = fixes.first().filter(|fix| fix.algorithm == algorithm) {
                problems.retain(|other| {
                    let is_removed = trials.removes_ll(fix, &other.chains, &other.conflicts);
                    if is_removed {
                        problem.chains.extend_from_slice(&other.chains);
                        problem.conflicts.extend_from_slice(&other.conflicts);
                    }
                    !is_removed
                });
                fixes.retain(|fix| trials.removes_ll(fix, &problem.chains, &problem.conflicts));
            }
        }
        let cells =
            problem.conflicts.iter().map(|conflict| Cell::Ll(conflict.rule, conflict.token)).collect::<Vec<_>>();
        reports.push(Report { diagnostic, cells, case, fixes, not_shown: 0 });
    }
    (reports, problems.iter().map(|problem| problem.conflicts.len().max(1)).sum())
}

impl Reporter<'_> {
    fn left_recursion(&self, chain: &Chain) -> Diagnostic {
        let grammar = self.grammar;
        let rule = words::rule(grammar, chain.rule(grammar));
        let mut places = chain.links.iter().map(|link| &grammar.productions[link.production]);
        let first = places.next().expect("a chain has a link");
        // Under `ll1` the alternatives with a level are fine, so the one without is to blame.
        let recursive = || {
            grammar
                .productions_of(first.lhs)
                .map(|(_, it)| it)
                .filter(|it| it.starts_with_lhs() && self.table.sets.counts(it))
        };
        let has_level = |production: &&Production| is_operator(grammar, &self.table.sets, production);
        if self.algorithm == Algorithm::Ll1
            && chain.links.len() == 1
            && recursive().any(|it| has_level(&it))
            && let Some(culprit) = recursive().find(|it| !has_level(it))
        {
            return Diagnostic::error(
                culprit.place,
                format!("this left-recursive alternative of {rule} has no precedence level"),
            )
            .note("`ll1` can parse a left-recursive rule only if each such alternative has one");
        }
        let error = Diagnostic::error(
            first.place,
            format!("{rule} is left-recursive, which `{}` cannot parse", self.algorithm),
        )
        .note(structure::links(grammar, chain, false))
        .note(format!("a top-down parser would enter {rule} forever without taking a token"));
        let written = places.filter(|production| !grammar.rules[production.lhs].is_helper());
        written
            .take(MAX_RELATED)
            .fold(error, |error, production| error.related(production.place, "…the recursion goes through this"))
    }

    fn conflict(&self, conflicts: &[&Conflict]) -> (Diagnostic, Option<Case>) {
        let (grammar, conflict) = (self.grammar, conflicts[0]);
        let tokens = words::distinct(conflicts.iter().map(|conflict| conflict.token));
        let tokens = words::listed(tokens.into_iter().map(|token| words::token(grammar, token)), "and");
        let (rule, token) = (words::rule(grammar, conflict.rule), words::token(grammar, conflict.token));
        let place = |index: usize| grammar.productions[conflict.productions[index]].place;
        let error = |title: String| Diagnostic::error(place(0), title);
        let mut diagnostic = match conflict.kind {
            ConflictKind::Cell => return self.cell(conflict, &tokens),
            ConflictKind::Tails => error(format!(
                "FIRST/FIRST conflict: two alternatives of {rule} continue with {token} after an operand"
            ))
            .note(format!("precedence climbing picks the alternative by the one token after the first {rule}"))
            .related(place(1), "…it conflicts with this"),
            ConflictKind::Operand => {
                error(format!("no precedence says whether {tokens} can extend the last {rule} of this alternative"))
                    .note("precedence climbing needs a level for both the alternative and the token")
                    .related(place(1), "…it conflicts with this")
            }
            ConflictKind::Follows(occurrence) => {
                error(format!("FIRST/FOLLOW conflict: {token} can both extend {rule} and come after it"))
                    .note("precedence climbing takes every operator that it can, so none may follow the rule elsewhere")
                    .related(
                        grammar.productions[occurrence.production].place,
                        format!("…here {token} can come after {rule}"),
                    )
            }
        };
        diagnostic.related.retain(|(other, _)| *other != place(0));
        (diagnostic, None)
    }

    fn cell(&self, conflict: &Conflict, tokens: &str) -> (Diagnostic, Option<Case>) {
        let (grammar, sets) = (self.grammar, &self.table.sets);
        let starts = |id: ProductionId| sets.can_start(&grammar.productions[id].rhs, conflict.token);
        let mut productions = conflict.productions.clone();
        productions.sort_by_key(|&id| !starts(id));
        let pair = [productions[0], productions[1]];
        let rule = words::rule(grammar, conflict.rule);
        let is_helper = grammar.rules[conflict.rule].is_helper();
        let title = match pair.map(starts) {
            [true, true] => format!("FIRST/FIRST conflict: two alternatives of {rule} can start with {tokens}"),
            [true, false] => format!("FIRST/FOLLOW conflict: {tokens} can both start {rule} and come after it"),
            [false, _] => format!("two alternatives of {rule} can be empty, so they conflict on {tokens}"),
        };
        let case = self.searcher.as_ref().map(|searcher| searcher.ll_case(pair, conflict.token));

        // Equal forms share a helper, so the example knows better which of them is meant.
        let reading = case.as_ref().and_then(|case| case.readings[1].as_ref()).filter(|_| is_helper);
        let form = self
            .searcher
            .as_ref()
            .zip(reading)
            .and_then(|(searcher, reading)| owner(grammar, &searcher.automaton.items, reading)?.1);
        let places = words::distinct(productions.iter().map(|&id| form.unwrap_or(grammar.productions[id].place)));
        let mut error = Diagnostic::error(places[0], title);
        for &place in places.iter().skip(1).take(MAX_RELATED) {
            error = error.related(place, "…it conflicts with this");
        }
        if let Some((case, searcher)) = case.as_ref().zip(self.searcher.as_ref()) {
            error.notes.extend(self.examples.notes(case, &searcher.automaton.items));
        }
        for claim in words::distinct(pair.map(|production| self.claim(production, conflict.token))) {
            error = error.note(claim);
        }
        if let Some(Case { cause: Cause::Lookahead(count), .. }) = case {
            error = error.note(format!(
                "the next {count} tokens tell the readings apart, but `{}` sees only one",
                self.algorithm
            ));
        }
        (error, case)
    }

    /// The set by which a production claims `token`, and why the token is in it.
    fn claim(&self, id: ProductionId, token: TokenId) -> String {
        let (grammar, sets) = (self.grammar, &self.table.sets);
        let production = &grammar.productions[id];
        let (mut text, reasons) = if sets.can_start(&production.rhs, token) {
            let leader = production.rhs.iter().find(|&&symbol| sets.can_start(&[symbol], token));
            let reasons =
                if let Some(&Symbol::Rule(rule)) = leader { sets.why_first(grammar, rule, token) } else { Vec::new() };
            (format!("FIRST({}) = {}", self.written(id), self.set(&sets.first_of(&production.rhs), token)), reasons)
        } else {
            let rule = &grammar.rules[production.lhs];
            let empty = match (production.rhs.is_empty(), rule.is_helper()) {
                (false, false) => production_text(grammar, id),
                _ => rule.name.clone(),
            };
            let follow = self.set(&sets.follow[production.lhs], token);
            (
                format!("`{empty}` can be empty, and FOLLOW({}) = {follow}", rule.name),
                sets.why_follow(grammar, production.lhs, token),
            )
        };
        let mut lines = words::distinct(reasons.into_iter().map(|reason: Reason| reason.describe(grammar)));
        if lines.len() > MAX_SHOWN {
            lines.drain(MAX_SHOWN / 2..lines.len() - MAX_SHOWN / 2);
            lines[MAX_SHOWN / 2] = "…".to_owned();
        }
        for (index, line) in lines.iter().enumerate() {
            text += &format!("\n{} {line}", if index == 0 { "because" } else { "    and" });
        }
        text
    }

    /// A production's symbols, without the recursion that stands for a repetition.
    fn written(&self, id: ProductionId) -> String {
        let production = &self.grammar.productions[id];
        match production.rhs.split_last() {
            Some((&last, rest))
                if last == Symbol::Rule(production.lhs) && self.grammar.rules[production.lhs].is_helper() =>
            {
                self.grammar.names(rest)
            }
            _ => self.grammar.names(&production.rhs),
        }
    }

    /// A long set is cut short, but keeps `token`.
    fn set(&self, set: &TokenSet, token: TokenId) -> String {
        let shown = set.iter().enumerate().filter(|&(index, member)| index < MAX_SHOWN || member == token);
        let mut names = shown.map(|(_, member)| self.grammar.tokens[member].name.as_str()).collect::<Vec<_>>();
        names.extend((names.len() < set.len()).then_some("…"));
        format!("{{ {} }}", names.join(", "))
    }
}
