//! Every parse tree, for any grammar.
//!
//! The runtime's chart finds where each rule can end. A top-down search then takes only the choices that lead to a tree.
//!
//! With `E -> E + E | n` on `n + n + n`, an `E` from 0 can end at 1, 3 or 5. For the whole input, `E + E` can be cut after
//! 1 or after 3. So the first `E` is searched with those two ends allowed, and each gives one tree.

use sentential::__private::{ChartStop, ChartTables, Token, rule_ends};
use sentential_core::grammar::{Grammar, Symbol};
use sentential_core::ids::{RuleId, TokenId};
use sentential_core::trace::{Side, Stuck, Tree};
use std::collections::HashMap;

/// For the chart and the search together.
const MAX_STEPS: u64 = 10_000_000;

#[derive(Clone, Debug, Default)]
pub struct Forest {
    /// In the written order of their leftmost derivations. A rule that derives itself gives infinitely many,
    /// and those that go round the cycle are mostly left out.
    pub trees: Vec<Tree>,
    /// There are more than were asked for.
    pub has_more: bool,
    pub error: Option<Stuck>,
    /// The search reached its limit of steps.
    pub gave_up: bool,
}

/// The first `most` trees of `input`, or its first error. `chart` has all the productions of `grammar`.
pub fn all_trees(
    grammar: &Grammar,
    chart: &'static ChartTables,
    entry: usize,
    input: &[TokenId],
    most: usize,
) -> Forest {
    let mut ends: HashMap<_, Vec<usize>> = HashMap::new();
    let tokens = input.iter().map(|token| Token(token.0));
    let recognised = rule_ends(chart, grammar.rules.len(), entry, tokens, MAX_STEPS, |rule, start, end| {
        ends.entry((RuleId(rule.0), start)).or_default().push(end);
    });
    match recognised {
        Ok(steps) => {
            let mut search = Search { grammar, input, ends, goals: Vec::new(), steps };
            let mut trees = search.trees(grammar.entries[entry], most.saturating_add(1));
            let has_more = trees.len() > most;
            trees.truncate(most);
            Forest { trees, has_more, error: None, gave_up: search.is_spent() }
        }
        Err(ChartStop::Rejected { position, expected }) => {
            let expected = expected.iter().map(|token| TokenId(token.0)).filter(|&token| token != TokenId::ERROR);
            Forest { error: Some(Stuck { position, expected: expected.collect() }), ..Forest::default() }
        }
        Err(ChartStop::OutOfSteps) => Forest { gave_up: true, ..Forest::default() },
    }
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

struct Search<'a> {
    grammar: &'a Grammar,
    input: &'a [TokenId],
    /// Where a rule that starts at a position can end, in increasing order.
    ends: HashMap<(RuleId, usize), Vec<usize>>,
    goals: Vec<Goal>,
    steps: u64,
}

impl Search<'_> {
    fn is_spent(&self) -> bool {
        self.steps > MAX_STEPS
    }

    fn trees(&mut self, start: RuleId, most: usize) -> Vec<Tree> {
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
                    self.steps += choices.len() as u64;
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
        self.steps += steps as u64;
        (!cuts.remove(0).is_empty()).then_some(cuts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::runtime::chart_tables;
    use crate::support::{bnf::Bnf, earley, rng::Rng};
    use sentential_core::analysis::Sets;
    use sentential_core::grammar::{Lists, lower};
    use sentential_core::ids::Id;
    use sentential_core::notation::rust::read_str;

    fn grammar(rules: &str) -> Grammar {
        lower(&read_str(&format!("mod g; {rules}")).surface.unwrap(), Lists::LeftRecursive).unwrap()
    }

    /// One letter is one token.
    fn forest(grammar: &Grammar, input: &str, most: usize) -> Forest {
        let token = |letter| grammar.tokens.ids().find(|&id| grammar.tokens[id].name == format!("\"{letter}\""));
        let tokens = Vec::from_iter(input.chars().map(|letter| token(letter).unwrap()));
        all_trees(grammar, chart_tables(grammar, &Sets::new(grammar)), 0, &tokens, most)
    }

    #[test]
    fn the_trees_and_errors_are_those_of_the_reference() {
        let mut rng = Rng::new(1);
        for _ in 0..400 {
            let bnf = Bnf::random(&mut rng);
            let grammar = grammar(&bnf.to_rust());
            for input in (0..6).map(|_| bnf.input(&mut rng)).filter(|input| input.len() <= 5) {
                let (forest, context) = (forest(&grammar, &input, 200), format!("{input:?} in\n{}", bnf.to_rust()));
                let letter = |token| grammar.tokens[token].name.chars().nth(1).filter(|_| token != TokenId::END);
                assert_eq!(
                    forest.error.map(|stuck| (stuck.position, stuck.expected.iter().map(letter).collect())),
                    earley::recognise(&bnf, &input).err().map(|rejection| (rejection.position, rejection.expected)),
                    "{context}"
                );
                let numbers = |tree: &Tree| Vec::from_iter(tree.productions().map(Id::index));
                assert_eq!(Vec::from_iter(forest.trees.iter().map(numbers)), bnf.derivations(&input, 200), "{context}");
            }
        }
    }

    #[test]
    fn a_grammar_with_cycles_still_gives_trees_of_the_input() {
        for rules in [r#"S | "a" | S S"#, r#"S S | "a" | ε"#, r#"A | "a"; A: () ::= S S | S | ε"#] {
            let forest = forest(&grammar(&format!("S: () ::= {rules};")), "aaa", 10);
            assert!(forest.trees.len() > 1 && !forest.gave_up, "{rules}");
            for (tree, side) in forest.trees.iter().flat_map(|tree| [(tree, Side::Leftmost), (tree, Side::Rightmost)]) {
                assert!(matches!(tree.derivation(side).last().unwrap().symbols[..], [Symbol::Token(_), _, _]));
            }
        }
    }

    #[test]
    fn the_calls_that_the_chart_jumps_over_are_in_the_trees() {
        let grammar = grammar(r#"S: () ::= L R; L: () ::= "a" L | ε; R: () ::= "a" R | ε;"#);
        assert_eq!(forest(&grammar, &"a".repeat(12), 100).trees.len(), 13);
    }

    #[test]
    fn deep_input_needs_no_deep_stack_and_right_recursion_stays_within_the_steps() {
        let grammar = grammar(r#"S: () ::= "l" S "r" | "a" S | "a" | "x";"#);
        for input in [["l".repeat(20_000), "r".repeat(20_000)].join("x"), "a".repeat(20_001)] {
            let tree = forest(&grammar, &input, 1).trees.pop().unwrap();
            assert_eq!(tree.walk().map(|(_, depth)| depth).max(), Some(20_001));
        }
    }
}
