//! Derivation trees, stored flat so that nothing recurses over them.

use crate::analysis::{Reason, Sets, TreeSize, plainest_trees};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use crate::lr::{ItemId, Items};
use std::ops::Range;

/// A rule whose smallest tree is bigger than this is not written out.
const MAX_TREE_SIZE: u32 = 5_000;

/// A tree in preorder. Its leaves may be rules.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// Followed by a subtree for each of its symbols.
    Node(ProductionId),
    Leaf(Symbol),
    /// A nullable rule that derives nothing here.
    Empty(RuleId),
    /// Where the parser is at the conflict. It is not a subtree.
    Dot,
}

/// An inner node, and the leaves under it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subtree {
    pub rule: RuleId,
    pub production: Option<ProductionId>,
    pub leaves: Range<usize>,
    /// Its steps in the derivation.
    pub steps: Range<usize>,
}

impl Derivation {
    /// The sentential form that it derives.
    pub fn leaves(&self) -> Vec<Symbol> {
        self.steps
            .iter()
            .filter_map(|step| if let Step::Leaf(symbol) = step { Some(*symbol) } else { None })
            .collect::<Vec<_>>()
    }

    /// How many leaves come before the dot.
    pub fn dot(&self) -> usize {
        self.steps.iter().take_while(|&&step| step != Step::Dot).filter(|step| matches!(step, Step::Leaf(_))).count()
    }

    /// In preorder.
    pub fn nodes(&self, grammar: &Grammar) -> Vec<Subtree> {
        let mut nodes: Vec<Subtree> = Vec::new();
        // Each open node, and how many subtrees it still lacks.
        let mut open: Vec<(usize, usize)> = Vec::new();
        let mut leaves = 0;
        for (index, &step) in self.steps.iter().enumerate() {
            let node = match step {
                Step::Dot => continue,
                Step::Leaf(_) => None,
                Step::Empty(rule) => Some((rule, None, 0)),
                Step::Node(id) => Some((grammar.productions[id].lhs, Some(id), grammar.productions[id].rhs.len())),
            };
            if let Some((_, lacking)) = open.last_mut() {
                *lacking -= 1;
            }
            match node {
                None => leaves += 1,
                Some((rule, production, children)) => {
                    open.push((nodes.len(), children));
                    nodes.push(Subtree { rule, production, leaves: leaves..leaves, steps: index..index });
                }
            }
            while let Some((node, _)) = open.pop_if(|(_, lacking)| *lacking == 0) {
                (nodes[node].leaves.end, nodes[node].steps.end) = (leaves, index + 1);
            }
        }
        nodes
    }
}

/// Grows a derivation from a conflict: outwards through the items around it, and rightwards over what they expect.
pub(super) struct Builder<'a> {
    grammar: &'a Grammar,
    items: &'a Items,
    steps: Vec<Step>,
    /// The symbols still to come, last first.
    pending: Vec<Symbol>,
    pub spine: Vec<ItemId>,
}

impl<'a> Builder<'a> {
    /// Starts with the production of `item`, at its dot.
    pub fn new(grammar: &'a Grammar, items: &'a Items, item: ItemId) -> Self {
        let mut builder = Builder { grammar, items, steps: vec![Step::Dot], pending: Vec::new(), spine: Vec::new() };
        builder.wrap(item, 0);
        builder
    }

    /// Makes the tree so far the symbol after the dot of `item`.
    pub fn nest_in(&mut self, item: ItemId) {
        self.take_all();
        self.wrap(item, 1);
    }

    fn wrap(&mut self, item: ItemId, taken: usize) {
        let (before, after) = self.items.rhs(self.grammar, item).split_at(self.items.dot(item));
        let node = self.items.production(item).map(Step::Node);
        let outer = node.into_iter().chain(before.iter().copied().map(Step::Leaf)).collect::<Vec<_>>();
        self.steps = [outer.as_slice(), &self.steps].concat();
        self.pending.extend(after[taken..].iter().rev().copied());
        self.spine.push(item);
    }

    /// Replaces the next symbol with the symbols of `production`.
    pub fn expand(&mut self, production: ProductionId) {
        self.pending.pop();
        self.steps.push(Step::Node(production));
        self.pending.extend(self.grammar.productions[production].rhs.iter().rev().copied());
    }

    /// Lets the next symbol, a nullable rule, derive nothing.
    pub fn erase(&mut self) {
        if let Some(Symbol::Rule(rule)) = self.pending.pop() {
            self.steps.push(Step::Empty(rule));
        }
    }

    /// Makes the next symbol a leaf. The end of input does not become one.
    pub fn take(&mut self) {
        self.steps.extend(self.pending.pop().map(Step::Leaf));
    }

    fn take_all(&mut self) {
        self.steps.extend(self.pending.drain(..).rev().map(Step::Leaf));
    }

    /// Takes the next symbol, expanded as little as makes it start with `token`.
    pub fn take_starting_with(&mut self, sets: &Sets, token: TokenId) {
        let after = self.pending.len().saturating_sub(1);
        if let Some(&Symbol::Rule(rule)) = self.pending.last() {
            for reason in sets.why_first(self.grammar, rule, token) {
                if let Reason::Starts(occurrence) = reason {
                    self.expand(occurrence.production);
                    (0..occurrence.position).for_each(|_| self.erase());
                }
            }
        }
        while self.pending.len() > after {
            self.take();
        }
    }

    /// Erases symbols until one can start with `token`, and takes that. Returns whether there was one.
    pub fn lead_with(&mut self, sets: &Sets, token: TokenId) -> bool {
        while let Some(&symbol) = self.pending.last() {
            if sets.can_start(&[symbol], token) {
                self.take_starting_with(sets, token);
                return true;
            }
            self.erase();
        }
        false
    }

    /// The derivation, with the symbols still to come as leaves.
    pub fn finish(mut self) -> Derivation {
        self.take_all();
        Derivation { steps: self.steps }
    }
}

/// Writes rules out as their least trees.
pub struct Shortest<'a> {
    grammar: &'a Grammar,
    trees: IdVec<RuleId, Option<(TreeSize, ProductionId)>>,
}

impl<'a> Shortest<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        Shortest { grammar, trees: plainest_trees(grammar) }
    }

    /// Replaces each leaf that is a `chosen` rule by its smallest tree, unless that is huge.
    pub fn expand(&self, derivation: &Derivation, chosen: impl Fn(RuleId) -> bool) -> Derivation {
        let mut pending = derivation.steps.iter().rev().copied().collect::<Vec<_>>();
        let mut steps = Vec::new();
        while let Some(step) = pending.pop() {
            if let Step::Leaf(Symbol::Rule(rule)) = step
                && chosen(rule)
                && let Some((TreeSize { nodes: ..=MAX_TREE_SIZE, .. }, production)) = self.trees[rule]
            {
                steps.push(Step::Node(production));
                pending.extend(self.grammar.productions[production].rhs.iter().rev().copied().map(Step::Leaf));
            } else {
                steps.push(step);
            }
        }
        Derivation { steps }
    }

    /// The shortest tokens that a derivation's leaves stand for, unless they are too many or need `error`.
    pub fn tokens(&self, derivation: &Derivation) -> Option<Vec<TokenId>> {
        let token = |symbol| match symbol {
            Symbol::Token(token) if token != TokenId::ERROR => Some(token),
            _ => None,
        };
        self.expand(derivation, |_| true).leaves().into_iter().map(token).collect()
    }
}
