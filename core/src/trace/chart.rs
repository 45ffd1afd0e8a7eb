//! Every parse tree, for any grammar.
//!
//! Earley, "An efficient context-free parsing algorithm" (1970), with the treatment of empty rules by Aycock and
//! Horspool (2002), finds where each rule can end. A top-down search then takes only the choices that lead to a tree.

use super::{Side, Stuck, Tree};
use crate::analysis::Sets;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, RuleId, TokenId};
use crate::set::TokenSet;
use std::collections::{HashMap, HashSet};

const MAX_CHART_STEPS: usize = 10_000_000;

#[derive(Clone, Debug, Default)]
pub struct Forest {
    /// In the written order of their leftmost derivations. Where a rule derives itself there is no end of trees,
    /// and those that go round the cycle are mostly left out.
    pub trees: Vec<Tree>,
    /// There are more than were asked for.
    pub has_more: bool,
    pub error: Option<Stuck>,
    /// The search reached its limit of steps.
    pub gave_up: bool,
}

pub fn all_trees(grammar: &Grammar, sets: &Sets, start: RuleId, input: &[TokenId], most: usize) -> Forest {
    let mut chart = Chart { grammar, input, ends: HashMap::new(), goals: Vec::new(), steps: 0 };
    let mut forest = Forest { error: chart.recognise(sets, start), ..Forest::default() };
    if forest.error.is_none() {
        forest.trees = chart.search(start, most.saturating_add(1));
    }
    forest.has_more = forest.trees.len() > most;
    forest.trees.truncate(most);
    forest.gave_up = chart.is_spent();
    forest
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    production: ProductionId,
    dot: usize,
    origin: usize,
}

/// A symbol that is still to be derived.
struct Goal {
    symbol: Symbol,
    /// Where it may end, so that all the goals after it can be met. In increasing order.
    ends: Vec<usize>,
    next: Option<usize>,
    /// The index of the choice that it came from.
    parent: Option<usize>,
}

#[derive(Clone, Copy)]
struct Choice {
    goal: usize,
    rule: RuleId,
    position: usize,
    alternative: usize,
    /// The last place at which it may end.
    reach: usize,
}

struct Chart<'a> {
    grammar: &'a Grammar,
    input: &'a [TokenId],
    /// Where a rule that starts at a position can end, in increasing order.
    ends: HashMap<(RuleId, usize), Vec<usize>>,
    goals: Vec<Goal>,
    steps: usize,
}

impl Chart<'_> {
    fn is_spent(&self) -> bool {
        self.steps > MAX_CHART_STEPS
    }

    fn recognise(&mut self, sets: &Sets, start: RuleId) -> Option<Stuck> {
        let grammar = self.grammar;
        let predicted = |rule: RuleId, origin| {
            grammar.rules[rule].productions.iter().map(move |&production| Item { production, dot: 0, origin })
        };
        let mut waiting: HashMap<(RuleId, usize), Vec<Item>> = HashMap::from([((start, 0), Vec::new())]);
        let mut pending: Vec<Item> = predicted(start, 0).collect();
        for position in 0..=self.input.len() {
            let (mut seen, mut scanned, mut expected) = (HashSet::new(), Vec::new(), TokenSet::new());
            while let Some(item) = pending.pop() {
                self.steps += 1;
                if self.is_spent() {
                    return None;
                }
                if !seen.insert(item) {
                    continue;
                }
                let (production, advanced) =
                    (&grammar.productions[item.production], Item { dot: item.dot + 1, ..item });
                match production.rhs.get(item.dot) {
                    Some(&Symbol::Token(token)) => {
                        expected.extend((token != TokenId::ERROR).then_some(token));
                        scanned.extend((self.input.get(position) == Some(&token)).then_some(advanced));
                    }
                    Some(&Symbol::Rule(rule)) => {
                        let first_time = || {
                            pending.extend(predicted(rule, position));
                            Vec::new()
                        };
                        waiting.entry((rule, position)).or_insert_with(first_time).push(advanced);
                        pending.extend(sets.nullable.contains(rule).then_some(advanced));
                    }
                    None => {
                        let ends = self.ends.entry((production.lhs, item.origin)).or_default();
                        if ends.last() != Some(&position) {
                            ends.push(position);
                            pending.extend(&waiting[&(production.lhs, item.origin)]);
                        }
                    }
                }
            }
            let can_end = self.ends.get(&(start, 0)).is_some_and(|ends| ends.last() == Some(&position));
            if scanned.is_empty() && !(can_end && position == self.input.len()) {
                expected.extend(can_end.then_some(TokenId::END));
                return Some(Stuck { position, expected });
            }
            pending = scanned;
        }
        None
    }

    fn search(&mut self, start: RuleId, most: usize) -> Vec<Tree> {
        let grammar = self.grammar;
        self.goals.push(Goal { symbol: Symbol::Rule(start), ends: vec![self.input.len()], next: None, parent: None });
        let (mut trees, mut choices) = (Vec::new(), Vec::<Choice>::new());
        let (mut next, mut position) = (Some(0), 0);
        while trees.len() < most && !self.is_spent() {
            let mut choice = match next.map(|goal| (goal, self.goals[goal].symbol)) {
                Some((goal, Symbol::Token(_))) => {
                    (next, position) = (self.goals[goal].next, position + 1);
                    continue;
                }
                Some((goal, Symbol::Rule(rule))) => Some(Choice { goal, rule, position, alternative: 0, reach: 0 }),
                None => {
                    let production = |choice: &Choice| grammar.rules[choice.rule].productions[choice.alternative];
                    trees.push(Tree::of(grammar, start, Side::Leftmost, choices.iter().map(production)));
                    self.steps += choices.len();
                    None
                }
            };
            loop {
                let retry = || choices.pop().map(|last| Choice { alternative: last.alternative + 1, ..last });
                let Some(tried) = choice.take().or_else(retry) else { return trees };
                if let Some(goals) = self.expand(tried, &mut choices) {
                    (next, position) = (goals, tried.position);
                    break;
                }
            }
        }
        trees
    }

    /// Takes the first alternative from `choice.alternative` on that leads to a tree. Returns the goals after that.
    fn expand(&mut self, choice: Choice, choices: &mut Vec<Choice>) -> Option<Option<usize>> {
        let mut allowed = self.goals[choice.goal].ends.clone();
        // Inside itself from the same place, a rule must end earlier, or the search would never end.
        let parent = |goal: usize| self.goals[goal].parent.map(|parent| choices[parent]);
        let ancestors = std::iter::successors(parent(choice.goal), |ancestor| parent(ancestor.goal));
        if let Some(outer) =
            ancestors.take_while(|outer| outer.position == choice.position).find(|outer| outer.rule == choice.rule)
        {
            allowed.retain(|&end| end < outer.reach);
        }
        let reach = *allowed.last()?;
        let productions = self.grammar.productions_of(choice.rule).enumerate().skip(choice.alternative);
        for (alternative, (_, production)) in productions {
            let Some(ends) = self.cuts(&production.rhs, choice.position, &allowed) else { continue };
            let mut next = self.goals[choice.goal].next;
            for (&symbol, ends) in production.rhs.iter().zip(ends).rev() {
                self.goals.push(Goal { symbol, ends, next, parent: Some(choices.len()) });
                next = Some(self.goals.len() - 1);
            }
            choices.push(Choice { alternative, reach, ..choice });
            return Some(next);
        }
        None
    }

    /// Where each of `symbols` can end, if together they lead from `start` to one of `allowed`.
    fn cuts(&mut self, symbols: &[Symbol], start: usize, allowed: &[usize]) -> Option<Vec<Vec<usize>>> {
        let (input, ends, reach) = (self.input, &self.ends, *allowed.last()?);
        let mut steps = 1;
        let mut ends_of = |symbol: Symbol, from: usize| {
            let (token, rule): (_, &[usize]) = match symbol {
                Symbol::Token(token) => ((input.get(from) == Some(&token)).then_some(from + 1), &[]),
                Symbol::Rule(rule) => (None, ends.get(&(rule, from)).map_or(&[], Vec::as_slice)),
            };
            let rule = &rule[..rule.partition_point(|&end| end <= reach)];
            steps += 1 + rule.len();
            token.into_iter().chain(rule.iter().copied())
        };
        let mut cuts = vec![vec![start]];
        for (index, &symbol) in symbols.iter().enumerate() {
            let mut reached: Vec<usize> = cuts[index].iter().flat_map(|&from| ends_of(symbol, from)).collect();
            reached.sort_unstable();
            reached.dedup();
            cuts.push(reached);
        }
        cuts[symbols.len()].retain(|end| allowed.binary_search(end).is_ok());
        for (index, &symbol) in symbols.iter().enumerate().rev() {
            let (before, after) = cuts.split_at_mut(index + 1);
            before[index].retain(|&from| ends_of(symbol, from).any(|end| after[0].binary_search(&end).is_ok()));
            before[index].shrink_to_fit();
        }
        self.steps += steps;
        (!cuts.remove(0).is_empty()).then_some(cuts)
    }
}
