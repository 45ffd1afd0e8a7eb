//! Sorts the conflicts of an LL(1) table by their likely cause, and looks for an ambiguity behind each.

use super::{MAX_EXAMINED, STEPS_PER_CAUSE, clashes};
use crate::analysis::Chain;
use crate::check::Checked;
use crate::diagnostic::Note;
use crate::explain::example::Examples;
use crate::explain::search::{Case, Cause, Clash, Searcher};
use crate::explain::words;
use crate::grammar::Grammar;
use crate::ids::RuleId;
use crate::ll::{Conflict, ConflictKind, Table};
use crate::set::{RuleSet, TokenSet};
use std::collections::{HashMap, VecDeque};

/// Left recursion with the conflicts that it causes, or else the conflicts among the same productions.
pub struct Problem<'a> {
    pub chains: Vec<&'a Chain>,
    pub conflicts: Vec<&'a Conflict>,
}

/// The table's conflicts in groups. Unless `by_cause`, each is a group by itself.
pub fn problems<'a>(grammar: &Grammar, table: &'a Table, by_cause: bool) -> VecDeque<Problem<'a>> {
    let mut problems: VecDeque<Problem> = VecDeque::new();
    let mut by_rule: HashMap<RuleId, usize> = HashMap::new();
    for chain in &table.left_recursion {
        let rules = chain.links.iter().map(|link| grammar.productions[link.production].lhs);
        let index = rules.clone().find_map(|rule| by_rule.get(&rule).copied()).unwrap_or(problems.len());
        if index == problems.len() {
            problems.push_back(Problem { chains: Vec::new(), conflicts: Vec::new() });
        }
        problems[index].chains.push(chain);
        // The empty rules that hide a recursion are followed by their own first tokens because of it.
        let hiding = chain.links.iter().flat_map(|link| &grammar.productions[link.production].rhs[..link.position]);
        let hiding = hiding.filter_map(|symbol| symbol.rule());
        by_rule.extend(rules.chain(hiding).filter(|_| by_cause).map(|rule| (rule, index)));
    }
    let mut by_productions = HashMap::new();
    for conflict in &table.conflicts {
        let productions = if conflict.kind == ConflictKind::Cell { conflict.productions.as_slice() } else { &[] };
        let index = match by_rule.get(&conflict.rule) {
            _ if !by_cause => problems.len(),
            Some(&index) => index,
            None => *by_productions.entry((conflict.rule, productions)).or_insert(problems.len()),
        };
        if index == problems.len() {
            problems.push_back(Problem { chains: Vec::new(), conflicts: Vec::new() });
        }
        problems[index].conflicts.push(conflict);
    }
    problems
}

/// The conflicts that LR(1) has too, and what the search made of those that were asked about.
pub struct Ambiguities<'a> {
    searcher: Searcher<'a>,
    examples: Examples<'a>,
    clashes: Vec<(Clash, Option<Case>)>,
    steps: usize,
}

impl<'a> Ambiguities<'a> {
    /// `None` if the grammar has no LR automaton.
    pub fn new(bottom_up: &'a Checked) -> Option<Self> {
        let (Checked { grammar, sets, .. }, automaton) = (bottom_up, bottom_up.automaton.as_ref()?);
        let clashes = clashes(automaton).into_iter().map(|clash| (clash, None)).collect::<Vec<_>>();
        let searcher = Searcher::new(grammar, sets, automaton);
        Some(Ambiguities { searcher, examples: Examples::new(grammar), clashes, steps: STEPS_PER_CAUSE })
    }

    /// A note, if there is a proof of ambiguity in the rules of `problem`. Its IDs are those of `top_down`.
    pub fn note(&mut self, top_down: &Grammar, problem: &Problem) -> Option<Note> {
        let grammar = self.searcher.grammar;
        let tokens: TokenSet = problem.conflicts.iter().map(|conflict| conflict.token).collect();
        let chained = problem.chains.iter().map(|chain| chain.rule(top_down));
        let rules: RuleSet = problem.conflicts.iter().map(|conflict| conflict.rule).chain(chained).collect();
        let is_ours =
            |rule: RuleId| rules.iter().any(|ours| top_down.rules[ours].written_in == grammar.rules[rule].written_in);
        self.clashes
            .sort_by_key(|(clash, _)| (!is_ours(grammar.productions[clash.second].lhs), !tokens.contains(clash.token)));
        self.clashes.iter_mut().take(MAX_EXAMINED).find_map(|(clash, case)| {
            let case = case.get_or_insert_with(|| {
                let mut share = self.steps / 4;
                self.steps -= share;
                let case = self.searcher.lr_case(*clash, &mut share);
                self.steps += share;
                case
            });
            let trees = case
                .readings
                .iter()
                .flatten()
                .map(|reading| self.examples.plain(&reading.fragment))
                .collect::<Vec<_>>();
            let nodes = trees.iter().flat_map(|tree| tree.nodes(grammar)).collect::<Vec<_>>();
            (case.cause == Cause::Ambiguous && nodes.iter().any(|node| is_ours(node.rule))).then(|| {
                let symbols = format!("`{}`", grammar.names(&trees[0].leaves()));
                Note::Note(format!(
                    "the grammar is also ambiguous: {}",
                    words::two_ways(grammar, &symbols, nodes[0].rule)
                ))
            })
        })
    }
}
