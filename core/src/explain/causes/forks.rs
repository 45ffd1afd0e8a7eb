//! The conflicts that `glr` keeps: which of them are ambiguities, and the list of the others.

use super::{Cell, MAX_EXAMINED, STEPS_PER_CAUSE, lr, weights};
use crate::analysis::production_text;
use crate::check::Checked;
use crate::diagnostic::Diagnostic;
use crate::explain::search::{Case, Cause, Clash, Searcher};
use crate::explain::words;
use crate::grammar::Symbol;
use crate::ids::{Place, ProductionId};
use crate::set::TokenSet;
use std::collections::HashSet;

/// The search runs on every build of a sound grammar, so all its causes share this many steps.
const STEPS: usize = 3 * STEPS_PER_CAUSE;

/// A choice at which the parser looks ahead.
#[derive(Clone, Debug)]
pub struct Lookahead {
    pub place: Place,
    /// ``before `)`: whether to end `Expr ::= NAME` or continue in `Arrow` ``.
    pub text: String,
    pub cells: Vec<Cell>,
}

impl Lookahead {
    /// The note that `sentential check` gives for it.
    pub fn remark(&self) -> Diagnostic {
        Diagnostic::remark(self.place, format!("the parser looks ahead {}", self.text))
    }
}

/// The choices at which the parser of `glr` looks ahead, one for each cause.
pub fn lookaheads(checked: &Checked) -> Vec<Lookahead> {
    let (Some(automaton), grammar) = (checked.forking_automaton(), &checked.grammar) else { return Vec::new() };
    let ending = |id: ProductionId| format!("end `{}`", production_text(grammar, id));
    let describe = |clashes: Vec<Clash>| {
        let (clash, items) = (clashes[0], &automaton.items);
        let taking = || {
            let mut closure = automaton.closure(grammar, clash.state).into_iter();
            let item = closure.find(|&item| items.next(item) == Some(Symbol::Token(clash.token)));
            let production = item.and_then(|item| items.production(item));
            production
                .map_or("accept the input".to_owned(), |id| format!("continue in `{}`", production_text(grammar, id)))
        };
        let tokens = TokenSet::from_iter(clashes.iter().map(|clash| clash.token));
        let tokens = words::listed(tokens.iter().map(|token| words::token(grammar, token)), "or");
        let text = format!(
            "before {tokens}: whether to {} or {}",
            clash.first.map_or_else(taking, ending),
            ending(clash.second)
        );
        let mut cells = Vec::from_iter(clashes.iter().map(|clash| Cell::Lr(clash.state, clash.token)));
        cells.sort_unstable();
        cells.dedup();
        Lookahead { place: grammar.productions[clash.second].place, text, cells }
    };
    lr::by_cause(checked, automaton).into_iter().map(describe).collect()
}

/// The causes for which the search finds a text with two best readings. The case is that of the first clash.
pub fn ambiguities(checked: &Checked) -> Vec<(Vec<Clash>, Case)> {
    ambiguities_among(checked, &|_| true).0
}

/// As [`ambiguities`], for the causes that are wanted. Also gives the steps that it took.
pub(in crate::explain) fn ambiguities_among(
    checked: &Checked,
    is_wanted: &dyn Fn(&[Clash]) -> bool,
) -> (Vec<(Vec<Clash>, Case)>, usize) {
    let Some(automaton) = checked.forking_automaton() else { return (Vec::new(), 0) };
    let searcher = Searcher::new(&checked.grammar, &checked.sets, automaton);
    let (causes, mut steps_left, mut found) = (lr::by_cause(checked, automaton), STEPS, Vec::new());
    for (causes_left, mut clashes) in (1..=causes.len()).rev().zip(causes).filter(|(_, clashes)| is_wanted(clashes)) {
        let mut seen = HashSet::new();
        let (mut order, repeats): (Vec<usize>, Vec<usize>) =
            (0..clashes.len()).partition(|&index| seen.insert(clashes[index].token));
        order.extend(repeats);
        let mut steps = (steps_left / causes_left).min(STEPS_PER_CAUSE);
        let share = steps / order.len().min(2);
        steps_left -= steps;
        let proof = order.into_iter().take(MAX_EXAMINED).find_map(|index| {
            let mut left = share.min(steps);
            steps -= left;
            let case = (left > 0).then(|| searcher.quick_lr_case(clashes[index], &mut left))?;
            steps += left;
            is_ambiguity(&searcher, clashes[index], &case).then_some((index, case))
        });
        steps_left += steps;
        if let Some((index, case)) = proof {
            clashes.swap(0, index);
            found.push((clashes, case));
        }
    }
    (found, STEPS - steps_left)
}

fn is_ambiguity(&Searcher { grammar, sets, automaton, .. }: &Searcher, clash: Clash, case: &Case) -> bool {
    let (Cause::Ambiguous, [Some(first), Some(second)]) = (case.cause, &case.readings) else { return false };
    let root = first.fragment.nodes(grammar)[0].rule;
    [first, second].iter().all(|reading| weights::is_allowed(grammar, automaton, &reading.fragment, clash.state))
        && !weights::pick_one(grammar, sets, root, &first.fragment.leaves())
}
