//! The language of a grammar, ignoring precedence and `#[prefer]`.
//!
//! Earley, "An efficient context-free parsing algorithm" (1970), with Aycock and Horspool's step for empty rules.

use super::bnf::{Bnf, Sym, Tree};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// The index of the first token that no sentence has there, or the length of the input.
    pub position: usize,
    /// The tokens that could be there. `None` is the end of input.
    pub expected: BTreeSet<Option<char>>,
}

impl Rejection {
    /// As `ParseError::expected` lists them.
    pub fn expected_names(&self) -> Vec<String> {
        let tokens = self.expected.iter().flatten().map(|token| format!("\"{token}\""));
        tokens.chain(self.expected.contains(&None).then(|| "end of input".to_owned())).collect()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Item {
    pub production: usize,
    pub dot: usize,
    pub origin: usize,
}

pub fn recognise(bnf: &Bnf, input: &str) -> Result<(), Rejection> {
    fill(&mut Vec::new(), bnf, input)
}

/// The items before each token of `prefix` and after the last, as far as some sentence starts so.
pub fn sets(bnf: &Bnf, prefix: &str) -> Vec<Vec<Item>> {
    let mut chart = Vec::new();
    _ = fill(&mut chart, bnf, prefix);
    chart.truncate(prefix.len() + 1);
    chart
}

fn fill(chart: &mut Vec<Vec<Item>>, bnf: &Bnf, input: &str) -> Result<(), Rejection> {
    let nullable = bnf.nullable();
    let next = |item: &Item| bnf.productions[item.production].rhs.get(item.dot).copied();
    let advanced = |item: &Item| Item { dot: item.dot + 1, ..*item };
    let predicted =
        |rule, origin| bnf.productions_of(rule).map(move |(production, _)| Item { production, dot: 0, origin });
    chart.push(predicted(0, 0).collect());
    for (position, token) in input.chars().map(Some).chain([None]).enumerate() {
        let mut expected = BTreeSet::new();
        let mut index = 0;
        while let Some(&item) = chart[position].get(index) {
            let mut found = Vec::new();
            match next(&item) {
                Some(Sym::Token(token)) => _ = expected.insert(Some(token)),
                Some(Sym::Rule(rule)) => {
                    found.extend(predicted(rule, position).chain(nullable[rule].then(|| advanced(&item))))
                }
                None => {
                    let lhs = bnf.productions[item.production].lhs;
                    found.extend(
                        chart[item.origin].iter().filter(|item| next(item) == Some(Sym::Rule(lhs))).map(advanced),
                    );
                    expected.extend((lhs == 0 && item.origin == 0).then_some(None));
                }
            }
            for item in found {
                if !chart[position].contains(&item) {
                    chart[position].push(item);
                }
            }
            index += 1;
        }
        if !expected.contains(&token) {
            return Err(Rejection { position, expected });
        }
        chart.push(chart[position].iter().filter(|item| next(item) == token.map(Sym::Token)).map(advanced).collect());
    }
    Ok(())
}

/// Up to two of the trees of `input`, found span by span from the shortest. The grammar has no cycle.
pub fn trees(bnf: &Bnf, input: &str) -> Vec<Tree> {
    let input: Vec<char> = input.chars().collect();
    let mut known: BTreeMap<(Sym, usize), Vec<(usize, Tree)>> = BTreeMap::new();
    for start in (0..=input.len()).rev() {
        if let Some(&token) = input.get(start) {
            known.insert((Sym::Token(token), start), vec![(start + 1, Tree::Leaf(token))]);
        }
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (index, production) in bnf.productions.iter().enumerate() {
                let mut partial = vec![(start, Vec::new())];
                for &symbol in &production.rhs {
                    let mut longer: Vec<(usize, Vec<Tree>)> = Vec::new();
                    for (at, children) in &partial {
                        for (end, child) in known.get(&(symbol, *at)).into_iter().flatten() {
                            if longer.iter().filter(|(other, _)| other == end).count() < 2 {
                                longer.push((*end, children.iter().chain([child]).cloned().collect()));
                            }
                        }
                    }
                    partial = longer;
                }
                let found = known.entry((Sym::Rule(production.lhs), start)).or_default();
                for (end, children) in partial {
                    let tree = (end, Tree::Node(index, children));
                    if found.iter().filter(|(other, _)| *other == end).count() < 2 && !found.contains(&tree) {
                        found.push(tree);
                        grew = true;
                    }
                }
            }
        }
    }
    let whole = known.remove(&(Sym::Rule(0), 0)).into_iter().flatten().filter(|(end, _)| *end == input.len());
    whole.map(|(_, tree)| tree).collect()
}
