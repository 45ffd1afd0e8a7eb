//! A place in a tree, and the ways to go on from it.

use super::{Record, Tree};
use crate::Span;
use crate::tables::Rule;
use crate::token::{NamedSkip, Token};
use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt::{self, Write};
use core::iter::successors;

/// A dump indents no further than this, so that its size stays in proportion to the tree's.
const MAX_INDENT: usize = 40;

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// One of the grammar's rules. Only these have children.
    Rule,
    /// A token of the input.
    Token,
    /// Text between tokens: what `skip` matched, or a byte-order mark. Each match of a named skip is a node of its own.
    Skipped,
    /// A token that a repair inserted. Its span is empty.
    Missing,
    /// A token, or text that is none, that was left out to get past an error.
    Error,
}

/// A node of a [`Tree`]. It is a cheap handle, and prints as its text.
#[derive(Clone, Copy)]
pub struct Node<'tree> {
    tree: &'tree Tree<'tree>,
    index: usize,
    side: Side,
    /// How much of that skipped text comes before this node. Named skips cut it into several.
    offset: usize,
}

/// Skipped text is named by a record next to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Itself,
    /// From the start of the record to its first child, or to its end if it has none.
    Opening,
    /// From the end of the record to its next sibling, or to the end of its parent.
    After,
}

impl<'tree> Node<'tree> {
    #[inline]
    pub(super) fn stored(tree: &'tree Tree<'tree>, index: usize) -> Self {
        Node { tree, index, side: Side::Itself, offset: 0 }
    }

    #[inline]
    fn record(&self) -> &'tree Record {
        &self.tree.records[self.index]
    }

    /// What the node stands for.
    #[inline]
    pub fn kind(&self) -> NodeKind {
        if self.side == Side::Itself { self.record().kind() } else { NodeKind::Skipped }
    }

    /// The rule or token as written in the grammar: `Expr`, `<stmt-list>`, `NUM`, `"+"` with its quotes.
    /// A named skip has its name. Other text is `skipped text` or `invalid text`.
    #[inline]
    pub fn name(&self) -> &'static str {
        match self.kind() {
            NodeKind::Rule => self.tree.grammar.rule_name(Rule(self.record().symbol())),
            NodeKind::Skipped => self.piece().1.map_or("skipped text", |skip| self.tree.grammar.skip_name(skip)),
            _ => self.tree.grammar.token_name(Token(self.record().symbol())),
        }
    }

    /// Where the node lies. Below the root, a rule's span leaves out skipped text at both ends.
    #[inline]
    pub fn span(&self) -> Span {
        if self.side == Side::Itself { self.record().span() } else { self.piece().0 }
    }

    /// The match of a named skip that this skipped text starts with, or else all up to the next one.
    #[inline]
    fn piece(&self) -> (Span, Option<NamedSkip>) {
        let (gap, named) = (self.gap(), &self.tree.named_skips);
        let start = gap.start + self.offset;
        match named.get(named.partition_point(|(span, _)| span.start < start)).filter(|(span, _)| span.start < gap.end)
        {
            Some(&(span, skip)) if span.start == start => (Span::new(start, span.end.min(gap.end)), Some(skip)),
            next => (Span::new(start, next.map_or(gap.end, |(span, _)| span.start)), None),
        }
    }

    /// All the skipped text on this side of the record.
    #[inline]
    fn gap(&self) -> Span {
        let (records, record) = (&self.tree.records, self.record());
        let (start, next, enclosing) = match self.side {
            Side::Itself => return record.span(),
            Side::Opening => (record.span().start, record.first_child, Some(self.index)),
            Side::After => (record.span().end, record.next_sibling, record.parent.index()),
        };
        let enclosing_end = enclosing.map_or(start, |index| records[index].span().end);
        Span::new(start, next.index().map_or(enclosing_end, |index| records[index].span().start))
    }

    /// The input in the node's span.
    #[inline]
    pub fn bytes(&self) -> &'tree [u8] {
        &self.tree.source[self.span().range()]
    }

    /// The input in the node's span. It is borrowed, unless bytes that are not UTF-8 have to be replaced.
    #[inline]
    pub fn text(&self) -> Cow<'tree, str> {
        String::from_utf8_lossy(self.bytes())
    }

    /// The rule that the node is part of; `None` for the root.
    #[inline]
    pub fn parent(&self) -> Option<Node<'tree>> {
        let index = if self.side == Side::Opening { self.index } else { self.record().parent.index()? };
        Some(Node::stored(self.tree, index))
    }

    /// The children in order, skipped text among them. Their spans join up to this node's.
    #[inline]
    pub fn children(&self) -> impl Iterator<Item = Node<'tree>> + use<'tree> {
        successors(self.first_child(), Node::next_sibling)
    }

    /// This node and all below it, each before its children.
    #[inline]
    pub fn descendants(&self) -> impl Iterator<Item = Node<'tree>> + use<'tree> {
        self.walk().map(|(_, node)| node)
    }

    /// As [`descendants`](Self::descendants), each with its depth below this node.
    #[inline]
    pub fn walk(&self) -> impl Iterator<Item = (usize, Node<'tree>)> + use<'tree> {
        successors(Some((0, *self)), |&(mut depth, mut node): &(usize, Node<'tree>)| {
            if let Some(child) = node.first_child() {
                return Some((depth + 1, child));
            }
            while depth > 0 {
                if let Some(sibling) = node.next_sibling() {
                    return Some((depth, sibling));
                }
                (depth, node) = (depth - 1, node.parent()?);
            }
            None
        })
    }

    /// One node a line, indented by its depth. Past 40 levels, the depth is given as a number.
    ///
    /// ```text
    /// Sum 0..3
    ///   NUM 0..1 "1"
    ///   skipped text 1..2 " "
    ///   "+" 2..3 "+"
    ///   missing NUM 3..3
    /// ```
    #[inline]
    pub fn dump(&self) -> String {
        let mut out = String::new();
        for (depth, node) in self.walk() {
            out.extend(core::iter::repeat_n("  ", depth.min(MAX_INDENT)));
            if depth > MAX_INDENT {
                _ = write!(out, "[{depth}] ");
            }
            _ = writeln!(out, "{node:?}");
        }
        out
    }

    #[inline]
    fn first_child(&self) -> Option<Node<'tree>> {
        if self.kind() != NodeKind::Rule {
            return None;
        }
        Node { side: Side::Opening, ..*self }.unless_empty()
    }

    #[inline]
    fn next_sibling(&self) -> Option<Node<'tree>> {
        let next = match self.side {
            Side::Itself => return Node { side: Side::After, ..*self }.unless_empty(),
            _ if self.span().end < self.gap().end => {
                return Some(Node { offset: self.offset + self.span().len(), ..*self });
            }
            Side::Opening => self.record().first_child,
            Side::After => self.record().next_sibling,
        };
        Some(Node::stored(self.tree, next.index()?))
    }

    /// This skipped text if there is any, or else what follows it.
    #[inline]
    fn unless_empty(self) -> Option<Node<'tree>> {
        if self.span().is_empty() { self.next_sibling() } else { Some(self) }
    }
}

impl fmt::Display for Node<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text())
    }
}

/// Prints the node's line of a [dump](Node::dump).
impl fmt::Debug for Node<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, range) = (self.name(), self.span().range());
        match self.kind() {
            NodeKind::Rule => return write!(f, "{name} {range:?}"),
            NodeKind::Missing => return write!(f, "missing {name} {range:?}"),
            NodeKind::Error => f.write_str("unexpected ")?,
            NodeKind::Token | NodeKind::Skipped => {}
        }
        match str::from_utf8(self.bytes()) {
            Ok(text) => write!(f, "{name} {range:?} {text:?}"),
            Err(_) => write!(f, "{name} {range:?} b\"{}\"", self.bytes().escape_ascii()),
        }
    }
}

/// Nodes are equal if they are the same node of the same tree.
impl PartialEq for Node<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.tree, other.tree)
            && (self.index, self.side, self.offset) == (other.index, other.side, other.offset)
    }
}

impl Eq for Node<'_> {}
