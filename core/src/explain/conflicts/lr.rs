//! Words the conflicts of an LR automaton.

use super::example::{Examples, owner};
use super::{Cell, MAX_EXAMINED, MAX_LISTED, MAX_RELATED, MAX_REPORTS, Report, STEPS_PER_CAUSE, lr_causes};
use crate::analysis::production_text;
use crate::check::Checked;
use crate::diagnostic::Diagnostic;
use crate::explain::fix::{LrProblem, Trials};
use crate::explain::search::{Case, Cause, Clash, MAX_LOOKAHEAD, Reading, Searcher};
use crate::explain::words;
use crate::grammar::Symbol;
use crate::ids::{ProductionId, TokenId};
use crate::lr::{Automaton, Kind, Loop};
use std::collections::{BTreeSet, VecDeque};

/// The steps of the search for an ambiguity when conflicts are listed one by one, for each and for all of them.
const STEPS_PER_CONFLICT: usize = 300_000;
const STEPS_PER_LISTING: usize = 30_000_000;
/// Symbols that are longer than this stay out of a title.
const MAX_QUOTED: usize = 40;

struct Reporter<'a> {
    checked: &'a Checked,
    automaton: &'a Automaton,
    searcher: Searcher<'a>,
    examples: Examples<'a>,
}

/// With `trials`, a report for each cause; without, one for each conflict. Also counts the conflicts left out.
pub(super) fn reports(
    checked: &Checked,
    automaton: &Automaton,
    mut trials: Option<&mut Trials>,
) -> (Vec<Report>, usize) {
    let Checked { grammar, sets, .. } = checked;
    // LALR(1) has the same states, and the lookaheads that the search prunes with.
    let lalr = matches!(automaton.kind, Kind::Lr0 | Kind::Slr1)
        .then(|| Automaton::build(grammar, sets, Kind::Lalr1).ok())
        .flatten();
    let searcher = Searcher::new(grammar, sets, lalr.as_ref().unwrap_or(automaton));
    let reporter = Reporter { checked, automaton, searcher, examples: Examples::new(grammar) };

    let (mut groups, limit, per_report): (VecDeque<Vec<Clash>>, _, _) = match trials {
        Some(_) => (lr_causes::by_cause(checked, automaton).into(), MAX_REPORTS, STEPS_PER_CAUSE),
        None => (
            lr_causes::clashes(automaton).into_iter().map(|clash| vec![clash]).collect(),
            MAX_LISTED,
            STEPS_PER_CONFLICT,
        ),
    };
    let (mut reports, mut steps_left) = (Vec::new(), STEPS_PER_LISTING);
    while reports.len() < limit
        && let Some(mut clashes) = groups.pop_front()
    {
        let allowed = per_report.min(steps_left);
        let mut steps = allowed;
        let case = reporter.most_telling(&mut clashes, &mut steps);
        steps_left -= allowed - steps;
        let mut fixes = Vec::new();
        if let Some(trials) = trials.as_deref_mut() {
            let before =
                case.readings[1].as_ref().map_or(Vec::new(), |reading| reporter.examples.tokens_before(reading));
            fixes = trials.lr_fixes(&LrProblem { clashes: &clashes, case: &case, before });
            // What the same change mends has the same cause, unless that change is just a stronger algorithm.
            if let Some(fix) = fixes.first().filter(|fix| fix.algorithm == checked.algorithm) {
                groups.retain(|other| {
                    let is_mended = trials.mends_lr(fix, other);
                    if is_mended {
                        clashes.extend_from_slice(other);
                    }
                    !is_mended
                });
            }
        }
        let cells = clashes.iter().map(|clash| Cell::Lr(clash.state, clash.token)).collect::<Vec<_>>();
        reports.push(Report {
            diagnostic: reporter.diagnostic(&clashes, &case, fixes.is_empty() && trials.is_some()),
            cells,
            case: Some(case),
            fixes,
            not_shown: 0,
        });
    }

    let mut places = BTreeSet::new();
    let loops = automaton.endless().filter(|endless| places.insert(grammar.productions[endless.production].place));
    reports.extend(loops.take(MAX_REPORTS).map(|endless| reporter.endless(endless)));
    let unexplained: BTreeSet<_> = groups.iter().flatten().map(|clash| (clash.state, clash.token)).collect();
    (reports, unexplained.len())
}

impl Reporter<'_> {
    /// Moves the clash that it explains to the front.
    fn most_telling(&self, clashes: &mut [Clash], steps: &mut usize) -> Case {
        let mut tokens = BTreeSet::new();
        let (mut order, repeats): (Vec<usize>, Vec<usize>) =
            (0..clashes.len()).partition(|&index| tokens.insert(clashes[index].token));
        order.extend(repeats);
        order.truncate(MAX_EXAMINED);
        let mut share = *steps / order.len().min(2);
        let cases = order.into_iter().map(|index| {
            let allowed = share.min(*steps);
            let mut left = allowed;
            let case = self.searcher.lr_case(clashes[index], &mut left);
            *steps -= allowed - left;
            if case.cause == Cause::Ambiguous {
                // A shorter proof, if there is one, comes quicker.
                share = 2 * (allowed - left);
            }
            (index, case)
        });
        let merit = |(_, case): &(usize, Case)| match (case.cause, &case.readings[0]) {
            (Cause::Ambiguous, Some(reading)) => (0, reading.fragment.leaves().len()),
            (Cause::Lookahead(count), _) => (2, MAX_LOOKAHEAD - count),
            (Cause::Artefact, _) => (3, 0),
            _ => (1, 0),
        };
        let (index, case) = cases.min_by_key(merit).expect("a group has a clash");
        clashes.swap(0, index);
        case
    }

    fn diagnostic(&self, clashes: &[Clash], case: &Case, lacks_fix: bool) -> Diagnostic {
        let (grammar, items, clash) = (&self.checked.grammar, &self.automaton.items, clashes[0]);
        let token = words::token(grammar, clash.token);
        let tokens: BTreeSet<TokenId> = clashes.iter().map(|clash| clash.token).collect();
        let is_operator =
            case.cause == Cause::Ambiguous && lr_causes::operand_rule(self.checked, self.automaton, clash).is_some();
        let algorithm = self.checked.algorithm;
        let title = match (case.cause, &case.readings) {
            (Cause::Ambiguous, _) if is_operator && self.are_written_operators(clashes) => {
                let has_gap = tokens.iter().any(|&token| grammar.tokens[token].level.is_none());
                let named = tokens.iter().filter(|&&token| !has_gap || grammar.tokens[token].level.is_none());
                let tokens = words::listed(named.map(|&token| words::token(grammar, token)), "and");
                format!("ambiguous grammar: nothing says how to group {tokens}")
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
        let places = words::distinct(involved.take(MAX_LISTED).map(|id| grammar.productions[id].place));
        let mut error = Diagnostic::error(places[0], title);
        for (index, &place) in places.iter().enumerate().skip(1).take(MAX_RELATED) {
            let is_rival = index == 1 && owners[0].is_some_and(|id| grammar.productions[id].place == place);
            error =
                error.related(place, if is_rival { "…it conflicts with this" } else { "…this has the same conflict" });
        }

        error.notes.extend(self.examples.notes(case, items));
        if case.cause != Cause::Ambiguous {
            let first = clash.first.map_or_else(|| self.taking(own[0]), |production| self.ending(production));
            let choice =
                format!("at •, with {token} next, the parser must either {first}\nor {}", self.ending(clash.second));
            error = error.note(choice).note(self.why(case, &token));
        }
        if tokens.len() > 1 && !(is_operator && self.are_written_operators(clashes)) {
            let others =
                tokens.iter().filter(|&&other| other != clash.token).map(|&other| words::token(grammar, other));
            error = error.note(format!("the same choice comes up before {}", words::listed(others, "and")));
        }
        if owners.iter().all(|owner| owner.is_some_and(|id| grammar.productions[id].prefer.is_some())) {
            error = error.note("both readings are preferred, so neither wins");
        }
        if lacks_fix {
            error = error.help(match case.cause {
                Cause::Ambiguous => "rewrite these rules so that only one reading is left",
                _ => "let the two readings differ by the time of •, with a keyword or a separator",
            });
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
            Some((_, rule)) if grammar.rules[rule].is_helper() => format!("go on in {}", words::rule(grammar, rule)),
            Some((id, _)) => format!("go on in `{}`", production_text(grammar, id)),
            None => "accept the input".to_owned(),
        }
    }

    fn ending(&self, id: ProductionId) -> String {
        let grammar = &self.checked.grammar;
        let production = &grammar.productions[id];
        let rule = words::rule(grammar, production.lhs);
        match (production.rhs.is_empty(), grammar.rules[production.lhs].is_helper()) {
            (true, _) => format!("take {rule} as empty"),
            (false, true) => format!("count what it has read towards {rule}"),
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
                    "this is no ambiguity: the next {count} tokens tell the readings apart, but the parser sees only one"
                )
            }
            (Cause::Artefact, _) if has_both => {
                format!(
                    "what came before • decides which is right, but `{algorithm}` does not keep the two situations apart"
                )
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
            format!("before {token}, the parser would match an empty {rule} for ever"),
        )
        .note(format!(
            "a rule can start with {rule} and then itself, and precedence or a preference chooses that every time"
        ))
        .help("let the other reading win, or make that rule take a token before it comes back to itself");
        let cells = vec![Cell::Lr(endless.state, endless.token)];
        Report { diagnostic, cells, case: None, fixes: Vec::new(), not_shown: 0 }
    }
}
