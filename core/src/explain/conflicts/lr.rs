//! Words the conflicts of an LR automaton.

use super::{MAX_LISTED, MAX_RELATED, MAX_REPORTS, Report};
use crate::analysis::production_text;
use crate::check::Checked;
use crate::diagnostic::Diagnostic;
use crate::explain::causes::shared::{SharedCause, SharedCauses};
use crate::explain::causes::{self, Cell, MAX_EXAMINED, STEPS_PER_CAUSE};
use crate::explain::example::{Examples, owner};
use crate::explain::fix::{Fix, LrProblem, Part, Trials};
use crate::explain::loss::Sentence;
use crate::explain::search::{Case, Cause, Clash, Derivation, MAX_LOOKAHEAD, Reading, Searcher, Step};
use crate::explain::words;
use crate::grammar::{RuleKind, Symbol};
use crate::ids::{ProductionId, RuleId};
use crate::lr::{Automaton, Kind, Loop};
use crate::set::{IdSet, RuleSet, TokenSet};
use std::collections::HashSet;

/// The steps of the search for an ambiguity when conflicts are listed one by one, for each and for all of them.
const STEPS_PER_CONFLICT: usize = 300_000;
const STEPS_PER_LISTING: usize = 30_000_000;
/// The steps of that search for all causes. Each gets half of what is left, but at least `LEAST_STEPS`.
const STEPS_FOR_ALL_CAUSES: usize = 2 * STEPS_PER_CAUSE;
const LEAST_STEPS: usize = 10_000;
/// Symbols that are longer than this stay out of a title.
const MAX_QUOTED: usize = 40;

struct Reporter<'a> {
    checked: &'a Checked,
    automaton: &'a Automaton,
    searcher: Searcher<'a>,
    examples: Examples<'a>,
}

/// With `trials`, a report for each cause; without, one for each conflict. Also counts the conflicts left out.
/// Under `glr`, only its `ambiguities` are reported.
pub(super) fn reports(
    checked: &Checked,
    automaton: &Automaton,
    ambiguities: Option<Vec<(Vec<Clash>, Case)>>,
    trials: Option<&mut Trials>,
) -> (Vec<Report>, usize) {
    let Checked { grammar, sets, .. } = checked;
    // LALR(1) has the same states, and the lookaheads that the search prunes with.
    let lalr = matches!(automaton.kind, Kind::Lr0 | Kind::Slr1)
        .then(|| Automaton::build(grammar, sets, Kind::Lalr1).ok())
        .flatten();
    let searcher = Searcher::new(grammar, sets, lalr.as_ref().unwrap_or(automaton));
    let reporter = Reporter { checked, automaton, searcher, examples: Examples::new(grammar) };

    let (mut reports, unexplained) = match trials {
        Some(trials) => reporter.by_cause(trials, ambiguities.as_deref()),
        None => reporter.one_by_one(),
    };

    let mut places = IdSet::new();
    let loops = automaton.endless().filter(|endless| ambiguities.is_none() || !endless.meets_conflict);
    let loops = loops.filter(|endless| places.insert(grammar.productions[endless.production].place));
    reports.extend(loops.take(MAX_REPORTS).map(|endless| reporter.endless(endless)));
    let unexplained: HashSet<_> = unexplained.iter().map(|clash| (clash.state, clash.token)).collect();
    (reports, unexplained.len())
}

fn part(clashes: Vec<Clash>, case: &Case) -> Part {
    Part { clashes, spines: case.readings.each_ref().map(|it| it.as_ref().map_or(Vec::new(), |it| it.spine.clone())) }
}

fn report(diagnostic: Diagnostic, clashes: &[Clash], case: Case, fixes: Vec<Fix>) -> Report {
    let cells = clashes.iter().map(|clash| Cell::Lr(clash.state, clash.token)).collect();
    Report { diagnostic, cells, case: Some(case), fixes, not_shown: 0 }
}

impl Reporter<'_> {
    /// Also gives the clashes that are left out.
    fn one_by_one(&self) -> (Vec<Report>, Vec<Clash>) {
        let (mut clashes, mut steps_left) = (causes::clashes(self.automaton), STEPS_PER_LISTING);
        let report = |clash| {
            let case = self.most_telling(&mut [clash], STEPS_PER_CONFLICT.min(steps_left), &mut steps_left);
            report(self.diagnostic(&[clash], &case, None), &[clash], case, Vec::new())
        };
        (clashes.drain(..MAX_LISTED.min(clashes.len())).map(report).collect(), clashes)
    }

    fn by_cause(&self, trials: &mut Trials, proven: Option<&[(Vec<Clash>, Case)]>) -> (Vec<Report>, Vec<Clash>) {
        let mut groups = match proven {
            Some(proven) => proven.iter().map(|(clashes, _)| clashes.clone()).collect(),
            None => causes::lr::by_cause(self.checked, self.automaton),
        };
        let mut shared_causes = SharedCauses::new(self.checked, self.automaton, &self.searcher);
        let (mut reports, mut steps_left) = (Vec::new(), STEPS_FOR_ALL_CAUSES);
        let mut examine =
            |clashes: &mut [Clash]| match proven.into_iter().flatten().find(|(known, _)| known[0] == clashes[0]) {
                Some((_, case)) => case.clone(),
                None => self.most_telling(clashes, (steps_left / 2).max(LEAST_STEPS), &mut steps_left),
            };
        while reports.len() < MAX_REPORTS && !groups.is_empty() {
            let mut own = groups.remove(0);
            let mut case = examine(&mut own);
            let (shared, others) = shared_causes.find(&own, &case, &mut groups).unzip();
            let mut parts = vec![part(own, &case)];
            for mut clashes in others.into_iter().flatten() {
                // One proof is enough, but each part needs its spines.
                let other = match case.cause {
                    Cause::Ambiguous => self.searcher.lr_case(clashes[0], &mut 0),
                    _ => examine(&mut clashes),
                };
                parts.push(part(clashes, &other));
                if self.merit(&other).0 < self.merit(&case).0 {
                    parts.rotate_right(1);
                    case = other;
                }
            }

            let mut clashes = parts.iter().flat_map(|part| &part.clashes).copied().collect::<Vec<_>>();
            let before = case.readings[1].as_ref().map_or(Vec::new(), |reading| self.examples.tokens_before(reading));
            let examples = self.sentences(clashes[0], &case);
            let mut fixes = trials.lr_fixes(&LrProblem { clashes: &clashes, case: &case, before, examples, parts });
            let shared = shared.map(|cause| (cause, clashes.len()));
            // What the same change removes has the same cause, unless that change is just a stronger algorithm.
            if let Some(fix) = fixes.first().filter(|fix| fix.algorithm == self.checked.algorithm) {
                clashes.extend(groups.extract_if(.., |other| trials.removes_lr(fix, other)).flatten());
                fixes.retain(|fix| trials.removes_lr(fix, &clashes));
            }
            let mut error = self.diagnostic(&clashes, &case, shared);
            if fixes.is_empty() && !matches!(shared, Some((SharedCause::OpenEnd(_), _))) {
                error = error.help(match case.cause {
                    Cause::Ambiguous => "consider rewriting these rules so that only one reading is left",
                    _ => "consider adding a keyword or a separator that tells the readings apart before •",
                });
            }
            reports.push(report(error, &clashes, case, fixes));
        }
        (reports, groups.concat())
    }

    /// A whole sentence with each reading.
    fn sentences(&self, clash: Clash, case: &Case) -> [Option<Sentence>; 2] {
        let items = &self.automaton.items;
        if let (Cause::Ambiguous, Some(reading)) = (case.cause, &case.readings[1]) {
            let sentence =
                self.searcher.surround(clash, &reading.fragment).and_then(|form| self.examples.sentence(form));
            return [sentence.clone(), sentence];
        }
        case.readings.each_ref().map(|reading| {
            let Reading { spine, whole, .. } = reading.as_ref()?;
            self.examples.sentence((items.entry(*spine.last()?), whole.as_ref()?.leaves()))
        })
    }

    /// The lower, the more a case tells: the gravest cause, then the shortest proof with the fewest keywords as names.
    fn merit(&self, case: &Case) -> (usize, usize, usize) {
        match (case.cause, &case.readings) {
            (Cause::Ambiguous, [Some(first), Some(second)]) => {
                let steps = first.fragment.steps.iter().chain(&second.fragment.steps);
                let keywords =
                    steps.filter(|step| matches!(step, Step::Node(id) if self.checked.grammar.is_lone_keyword(*id)));
                (0, first.fragment.leaves().len(), keywords.count())
            }
            (Cause::Lookahead(count), _) => (2, MAX_LOOKAHEAD - count, 0),
            (Cause::Artefact, _) => (3, 0, 0),
            _ => (1, 0, 0),
        }
    }

    /// Moves the clash that it explains to the front. It takes at most `steps`, which come off `steps_left`.
    fn most_telling(&self, clashes: &mut [Clash], mut steps: usize, steps_left: &mut usize) -> Case {
        let (mut tokens, mut order) = (TokenSet::new(), Vec::from_iter(0..clashes.len()));
        order.sort_by_key(|&index| self.examples.keyword_names.contains(clashes[index].token));
        let (mut order, repeats): (Vec<usize>, Vec<usize>) =
            order.into_iter().partition(|&index| tokens.insert(clashes[index].token));
        order.extend(repeats);
        order.truncate(MAX_EXAMINED);
        let mut share = steps / order.len().min(2);
        let cases = order.into_iter().map(|index| {
            let allowed = share.min(steps);
            let mut left = allowed;
            let case = self.searcher.lr_case(clashes[index], &mut left);
            steps -= allowed - left;
            *steps_left = steps_left.saturating_sub(allowed - left);
            if case.cause == Cause::Ambiguous {
                // A shorter proof, if there is one, comes quicker.
                share = 2 * (allowed - left);
            }
            (index, case)
        });
        let (index, case) = cases.min_by_key(|(_, case)| self.merit(case)).expect("a group has a clash");
        clashes.swap(0, index);
        case
    }

    /// The error for `clashes`. `shared` is the cause of the first few of them, and their number.
    fn diagnostic(&self, clashes: &[Clash], case: &Case, shared: Option<(SharedCause, usize)>) -> Diagnostic {
        let (grammar, items, clash) = (&self.checked.grammar, &self.automaton.items, clashes[0]);
        let token = words::token(grammar, clash.token);
        let tokens: TokenSet = clashes.iter().map(|clash| clash.token).collect();
        let is_operator = case.cause == Cause::Ambiguous
            && shared.is_none()
            && causes::operand_rule(self.checked, self.automaton, clash).is_some();
        let algorithm = self.checked.algorithm;
        let title = match (case.cause, &case.readings) {
            (Cause::Ambiguous, _) if is_operator && self.are_written_operators(clashes) => {
                let has_gap = tokens.iter().any(|token| grammar.tokens[token].level.is_none());
                let named = tokens.iter().filter(|&token| !has_gap || grammar.tokens[token].level.is_none());
                let tokens = words::listed(named.map(|token| words::token(grammar, token)), "and");
                format!("ambiguous grammar: no precedence says how to group {tokens}")
            }
            (Cause::Ambiguous, [Some(first), Some(second)]) => {
                format!("ambiguous grammar: {}", self.ambiguity([first, second], clash.first.is_none() && !is_operator))
            }
            (Cause::Lookahead(count), _) => {
                format!("conflict on {token}: the choice needs {count} tokens of lookahead")
            }
            (Cause::Artefact, _) => format!("conflict on {token}, only because the algorithm is `{algorithm}`"),
            _ => format!("conflict on {token}: the parser cannot choose between two readings"),
        };

        let own = self.searcher.items(clash).map(|side| items.production(side[0]));
        let owners = [0, 1].map(|side| {
            case.readings[side].as_ref().and_then(|reading| Some(owner(grammar, items, reading)?.0)).or(own[side])
        });
        let others = clashes
            .iter()
            .map(|clash| clash.second)
            .filter(|&id| !grammar.rules[grammar.productions[id].lhs].is_helper());
        let involved = owners.into_iter().rev().flatten().chain(others.filter(|_| case.cause != Cause::Artefact));
        let roots = shared.map_or(Vec::new(), |(cause, _)| cause.places(grammar));
        let involved = involved.take(MAX_LISTED).map(|id| grammar.productions[id].place);
        let places = words::distinct(roots.iter().copied().chain(involved));
        let mut error = Diagnostic::error(places[0], title);
        for (index, &place) in places.iter().enumerate().skip(1).take(MAX_RELATED) {
            let is_rival = index == 1 && owners[0].is_some_and(|id| grammar.productions[id].place == place);
            let label = match (shared, is_rival) {
                (Some(_), _) if index < roots.len() => "…it conflicts with this",
                (Some(_), _) => "…it causes a conflict here",
                (None, true) => "…it conflicts with this",
                (None, false) => "…this has the same conflict",
            };
            error = error.related(place, label);
        }

        error.notes.extend(self.examples.notes(case, items));
        if case.cause != Cause::Ambiguous {
            let first = clash.first.map_or_else(|| self.taking(own[0]), |production| self.ending(production));
            let choice =
                format!("at •, with {token} next, the parser must either {first}\nor {}", self.ending(clash.second));
            error = error.note(choice).note(self.why(case, &token));
        }
        if tokens.len() > 1 && !(is_operator && self.are_written_operators(clashes)) {
            let others = tokens.iter().filter(|&other| other != clash.token).map(|other| words::token(grammar, other));
            error = error.note(format!("the same conflict occurs before {}", words::listed(others, "and")));
        }
        if owners.iter().all(|owner| owner.is_some_and(|id| grammar.productions[id].prefer.is_some())) {
            error = error.note("both readings are preferred, so neither wins");
        }
        if let Some((cause, count)) = shared {
            let user = |reduced: ProductionId| {
                let own = grammar.productions[reduced].lhs;
                let is_user = |&id: &RuleId| {
                    !grammar.rules[id].is_helper() && grammar.rules[id].written_in == grammar.rules[own].written_in
                };
                [own].into_iter().chain(grammar.rules.ids()).find(is_user)
            };
            let reduced = clashes[..count].iter().flat_map(|clash| clash.first.into_iter().chain([clash.second]));
            let users = RuleSet::from_iter(reduced.filter_map(user));
            let rules = words::listed(users.iter().map(|id| words::rule(grammar, id)), "and");
            error = error.note(format!("the conflicts in {rules} have one cause:\n{}", cause.describe(grammar)));
        }
        error
    }

    /// Whether the tokens stand between or after operands, rather than starting the next operand.
    fn are_written_operators(&self, clashes: &[Clash]) -> bool {
        let rhs = |clash: &Clash| &self.checked.grammar.productions[clash.second].rhs;
        let has_token = |rhs: &[Symbol]| rhs.iter().any(|symbol| matches!(symbol, Symbol::Token(_)));
        clashes.iter().all(|clash| rhs(clash).len() == 3 || has_token(rhs(clash)))
    }

    /// `by_token` asks to say where the token can belong, if that differs.
    fn ambiguity(&self, readings: [&Reading; 2], by_token: bool) -> String {
        let grammar = &self.checked.grammar;
        let trees = readings.map(|reading| self.examples.plain(&reading.fragment));
        let (leaves, dot) = (trees[0].leaves(), trees[0].dot());
        let holders = trees.each_ref().map(|tree| {
            tree.nodes(grammar)
                .into_iter()
                .rfind(|node| node.leaves.contains(&dot) && !grammar.rules[node.rule].is_helper())
        });
        if let ([Some(one), Some(other)], true) = (&holders, by_token) {
            let (token, rule) = (grammar.name(leaves[dot]), words::rule(grammar, one.rule));
            if one.rule != other.rule {
                return format!("`{token}` can belong to {rule} or to {}", words::rule(grammar, other.rule));
            } else if one.leaves != other.leaves {
                return format!("`{token}` can belong to either of two {rule}s");
            }
        }
        let symbols = grammar.names(&leaves);
        let what = match symbols.chars().count() {
            _ if leaves.is_empty() => "the empty text".to_owned(),
            ..=MAX_QUOTED => format!("`{symbols}`"),
            _ => "one text".to_owned(),
        };
        words::two_ways(grammar, &what, trees[0].nodes(grammar)[0].rule)
    }

    fn taking(&self, production: Option<ProductionId>) -> String {
        let grammar = &self.checked.grammar;
        match production.map(|id| (id, grammar.productions[id].lhs)) {
            Some((_, rule)) if grammar.rules[rule].is_helper() => format!("continue in {}", words::rule(grammar, rule)),
            Some((id, _)) => format!("continue in `{}`", production_text(grammar, id)),
            None => "accept the input".to_owned(),
        }
    }

    fn ending(&self, id: ProductionId) -> String {
        let grammar = &self.checked.grammar;
        let production = &grammar.productions[id];
        let rule = words::rule(grammar, production.lhs);
        match (production.rhs.is_empty(), grammar.rules[production.lhs].is_helper()) {
            (true, _) => format!("take {rule} as empty"),
            (false, true) if grammar.rules[production.lhs].kind == RuleKind::List => format!("end an item of {rule}"),
            (false, true) => format!("end {rule}"),
            (false, false) => format!("end `{}`", production_text(grammar, id)),
        }
    }

    fn why(&self, case: &Case, token: &str) -> String {
        let algorithm = self.checked.algorithm;
        let has_both = case.readings.iter().all(Option::is_some);
        let only = match case.readings.iter().any(Option::is_some) {
            true => format!("only the reading shown can have {token} here"),
            false => format!("neither can have {token} here"),
        };
        match (case.cause, self.automaton.kind) {
            (Cause::Lookahead(count), _) => {
                format!(
                    "this is not an ambiguity: the next {count} tokens tell the readings apart, but the parser sees only one"
                )
            }
            (Cause::Artefact, _) if has_both => {
                let prefix = |whole: &Derivation| whole.leaves()[..whole.dot()].to_vec();
                let [first, second] = case.readings.each_ref().map(|it| it.as_ref()?.whole.as_ref().map(prefix));
                let cause = if first == second { "the entry point" } else { "what came before •" };
                format!("{cause} decides which is right, but `{algorithm}` does not keep the two situations apart")
            }
            (Cause::Artefact, Kind::Lr0) => {
                format!("{only}, but `lr0` ends a rule without looking ahead")
            }
            (Cause::Artefact, _) => {
                format!("{only}, but `{algorithm}` ends a rule before any token that follows it somewhere")
            }
            _ => format!(
                "the search found no text with two trees, and could not show that {MAX_LOOKAHEAD} tokens of lookahead are enough;\n\
                 the grammar may or may not be ambiguous"
            ),
        }
    }

    fn endless(&self, endless: &Loop) -> Report {
        let grammar = &self.checked.grammar;
        let production = &grammar.productions[endless.production];
        let (token, rule) = (words::token(grammar, endless.token), words::rule(grammar, production.lhs));
        let diagnostic = Diagnostic::error(
            production.place,
            format!("before {token}, the parser would match an empty {rule} forever"),
        )
        .note(format!(
            "a rule can start with {rule} and then itself, and precedence or a preference chooses that every time"
        ))
        .help("consider letting the other reading win, or making that rule take a token before it recurses");
        let cells = vec![Cell::Lr(endless.state, endless.token)];
        Report { diagnostic, cells, case: None, fixes: Vec::new(), not_shown: 0 }
    }
}
