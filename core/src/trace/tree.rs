//! Parse trees, and the derivations that they stand for.

use crate::grammar::{Grammar, Symbol};
use crate::ids::{Id, IdVec, ProductionId, RuleId, id};
use std::ops::Range;

id!(TreeNodeId);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    nodes: IdVec<TreeNodeId, TreeNode>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TreeNode {
    pub symbol: Symbol,
    /// `None` for a token.
    pub production: Option<ProductionId>,
    /// The index of its first token.
    pub position: usize,
    children: Range<usize>,
}

/// Which rule of a sentential form is rewritten first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Leftmost,
    Rightmost,
}

/// A sentential form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    pub symbols: Vec<Symbol>,
    /// The production that led here, and where its right side is. In a rightmost derivation that is the handle.
    pub rewritten: Option<(ProductionId, Range<usize>)>,
}

impl Tree {
    pub const ROOT: TreeNodeId = TreeNodeId(0);

    /// The tree of `productions`, which are a complete derivation from `start`.
    pub fn of(
        grammar: &Grammar,
        start: RuleId,
        side: Side,
        productions: impl IntoIterator<Item = ProductionId>,
    ) -> Tree {
        let node = |symbol| TreeNode { symbol, production: None, position: 0, children: 0..0 };
        let mut tree = Tree { nodes: vec![node(Symbol::Rule(start))].into() };
        let mut pending = vec![Self::ROOT];
        for production in productions {
            let parent = pending.pop().expect("a derivation has a rule for each production");
            let (first, rhs) = (tree.nodes.len(), &grammar.productions[production].rhs);
            for &symbol in rhs {
                tree.nodes.push(node(symbol));
            }
            tree.nodes[parent].production = Some(production);
            tree.nodes[parent].children = first..first + rhs.len();
            let rules = tree.children(parent).filter(|&child| matches!(tree.nodes[child].symbol, Symbol::Rule(_)));
            match side {
                Side::Leftmost => pending.extend(rules.rev()),
                Side::Rightmost => pending.extend(rules),
            }
        }
        let mut position = 0;
        for (id, _) in tree.walk().collect::<Vec<_>>() {
            tree.nodes[id].position = position;
            position += usize::from(tree.nodes[id].production.is_none());
        }
        tree
    }

    /// The reductions of a bottom-up parse are a rightmost derivation in reverse.
    pub(super) fn of_reductions(grammar: &Grammar, start: RuleId, reductions: Vec<ProductionId>) -> Tree {
        Tree::of(grammar, start, Side::Rightmost, reductions.into_iter().rev())
    }

    pub fn node(&self, id: TreeNodeId) -> &TreeNode {
        &self.nodes[id]
    }

    /// From left to right. A token and an empty production have none.
    pub fn children(&self, id: TreeNodeId) -> impl DoubleEndedIterator<Item = TreeNodeId> + ExactSizeIterator + use<> {
        self.nodes[id].children.clone().map(TreeNodeId::new)
    }

    /// Each node with its depth, parents first and from left to right.
    pub fn walk(&self) -> impl Iterator<Item = (TreeNodeId, usize)> {
        let mut pending = vec![(Self::ROOT, 0)];
        std::iter::from_fn(move || {
            let (id, depth) = pending.pop()?;
            pending.extend(self.children(id).rev().map(|child| (child, depth + 1)));
            Some((id, depth))
        })
    }

    /// The productions of the leftmost derivation.
    pub fn productions(&self) -> impl Iterator<Item = ProductionId> {
        self.walk().filter_map(|(id, _)| self.nodes[id].production)
    }

    /// From the start symbol to the sentence.
    pub fn derivation(&self, side: Side) -> impl Iterator<Item = Form> {
        let mut form = vec![Self::ROOT];
        let first = Form { symbols: vec![self.nodes[Self::ROOT].symbol], rewritten: None };
        std::iter::once(first).chain(std::iter::from_fn(move || {
            let mut rules = form.iter().enumerate().filter_map(|(at, &id)| Some((at, self.nodes[id].production?)));
            let (at, production) = if side == Side::Leftmost { rules.next() } else { rules.next_back() }?;
            let children = self.children(form[at]);
            let rewritten = Some((production, at..at + children.len()));
            form.splice(at..=at, children);
            Some(Form { symbols: form.iter().map(|&id| self.nodes[id].symbol).collect(), rewritten })
        }))
    }
}
