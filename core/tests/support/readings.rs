//! Every tree of a short input, and the heaviest of them.

use super::bnf::{Bnf, Sym, Tree};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

const MAX_TREES: usize = 300;

/// The trees that weigh most, first in written order. `None` if there are too many trees to list.
pub fn best(bnf: &Bnf, input: &str) -> Option<Vec<Tree>> {
    let mut all = Lister { bnf, input: input.as_bytes(), nullable: bnf.nullable(), known: BTreeMap::new() }.symbol(
        Sym::Rule(0),
        0,
        input.len(),
    )?;
    let most = all.iter().map(|tree| weight(bnf, tree)).max();
    all.retain(|tree| Some(weight(bnf, tree)) == most);
    all.sort_by_key(written_order);
    Some(all)
}

/// From the root down: the earliest alternative; then, for its symbols from the left, the earliest alternative and
/// the longest text.
fn written_order(tree: &Tree) -> Vec<(Option<usize>, Reverse<usize>)> {
    let key = |tree: &Tree| {
        (if let Tree::Node(production, _) = tree { Some(*production) } else { None }, Reverse(width(tree)))
    };
    let children = |(.., node): (usize, Range<usize>, &Tree)| match node {
        Tree::Node(_, children) => children.iter().map(key).collect(),
        Tree::Leaf(_) => Vec::new(),
    };
    [key(tree)].into_iter().chain(nodes(tree, 0).into_iter().flat_map(children)).collect()
}

fn weight(bnf: &Bnf, tree: &Tree) -> i32 {
    nodes(tree, 0).into_iter().map(|(production, ..)| bnf.productions[production].weight).sum()
}

/// The shortest texts that one rule derives in two ways among `trees`.
pub fn smallest_ties(bnf: &Bnf, trees: &[Tree]) -> Vec<(usize, Range<usize>)> {
    let mut ways = BTreeMap::<_, BTreeSet<String>>::new();
    for (production, range, node) in trees.iter().flat_map(|tree| nodes(tree, 0)) {
        ways.entry((range.len(), range.start, bnf.productions[production].lhs)).or_default().insert(written(node));
    }
    ways.retain(|_, ways| ways.len() > 1);
    let least = ways.keys().next().map(|&(length, ..)| length);
    ways.into_keys()
        .filter(|key| Some(key.0) == least)
        .map(|(length, start, rule)| (rule, start..start + length))
        .collect()
}

/// `3(a 1() b)`: each production's index, with its children.
pub fn written(tree: &Tree) -> String {
    match tree {
        Tree::Leaf(token) => token.to_string(),
        Tree::Node(production, children) => {
            format!("{production}({})", children.iter().map(written).collect::<Vec<_>>().join(" "))
        }
    }
}

fn width(tree: &Tree) -> usize {
    if let Tree::Node(_, children) = tree { children.iter().map(width).sum() } else { 1 }
}

/// In preorder.
fn nodes(tree: &Tree, mut start: usize) -> Vec<(usize, Range<usize>, &Tree)> {
    let Tree::Node(production, children) = tree else { return Vec::new() };
    let mut all = vec![(*production, start..start + width(tree), tree)];
    for child in children {
        all.extend(nodes(child, start));
        start += width(child);
    }
    all
}

struct Lister<'a> {
    bnf: &'a Bnf,
    input: &'a [u8],
    nullable: Vec<bool>,
    known: BTreeMap<(usize, usize, usize), Vec<Tree>>,
}

impl Lister<'_> {
    fn symbol(&mut self, symbol: Sym, start: usize, end: usize) -> Option<Vec<Tree>> {
        let rule = match symbol {
            Sym::Token(token) => {
                return Some(Vec::from_iter((self.input[start..end] == [token as u8]).then_some(Tree::Leaf(token))));
            }
            Sym::Rule(rule) => rule,
        };
        if !self.known.contains_key(&(rule, start, end)) {
            let mut trees = Vec::new();
            for (index, production) in self.bnf.productions_of(rule) {
                trees.extend(
                    self.sequence(&production.rhs, start, end)?.into_iter().map(|each| Tree::Node(index, each)),
                );
            }
            self.known.insert((rule, start, end), trees);
        }
        Some(self.known[&(rule, start, end)].clone())
    }

    fn sequence(&mut self, symbols: &[Sym], start: usize, end: usize) -> Option<Vec<Vec<Tree>>> {
        let Some((&first, rest)) = symbols.split_first() else {
            return Some(Vec::from_iter((start == end).then(Vec::new)));
        };
        let is_solid = |symbol: &Sym| !matches!(*symbol, Sym::Rule(rule) if self.nullable[rule]);
        let mut all = Vec::new();
        for split in start + usize::from(is_solid(&first))..end + usize::from(!rest.iter().any(is_solid)) {
            let heads = self.symbol(first, start, split)?;
            let tails = if heads.is_empty() { Vec::new() } else { self.sequence(rest, split, end)? };
            (all.len() + heads.len() * tails.len() <= MAX_TREES).then_some(())?;
            for head in heads {
                all.extend(tails.iter().map(|tail| [std::slice::from_ref(&head), tail].concat()));
            }
        }
        Some(all)
    }
}

/// What a parser says about one input.
pub enum Verdict<'a> {
    /// As [`written`].
    Tree(&'a str),
    Ambiguous {
        span: Range<usize>,
        message: &'a str,
    },
    Rejected {
        position: usize,
        expected: &'a [&'a str],
    },
}

/// Panics unless the verdict is right. Returns how many best trees there are, if that is known.
pub fn judge(bnf: &Bnf, input: &str, verdict: Verdict) -> Option<usize> {
    let context = || format!("{input:?} in\n{}", bnf.to_rust());
    let recognised =
        super::earley::recognise(bnf, input).map_err(|error| (error.position, error.expected_names().join(" ")));
    if let Verdict::Rejected { position, expected } = verdict {
        assert_eq!(Err((position, expected.join(" "))), recognised, "{}", context());
        return Some(0);
    }
    assert_eq!(Ok(()), recognised, "{}", context());
    let trees = best(bnf, input)?;
    if let Verdict::Ambiguous { span, message } = verdict {
        let ties = smallest_ties(bnf, &trees);
        let is_named =
            |(rule, range): &(usize, Range<usize>)| *range == span && message.contains(&format!("`R{rule}`"));
        assert!(ties.iter().any(is_named), "{message} at {span:?} is none of {ties:?}: {}", context());
    } else if let Verdict::Tree(tree) = verdict {
        assert_eq!([tree][..], trees.iter().map(written).collect::<Vec<_>>(), "{}", context());
    }
    Some(trees.len())
}
