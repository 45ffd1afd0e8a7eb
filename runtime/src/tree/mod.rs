//! The lossless parse tree.

mod builder;
mod node;
mod record;

pub(crate) use builder::TreeBuilder;
pub use node::{Node, NodeKind};

use crate::Span;
use crate::tables::GrammarTables;
use crate::token::{Lexer, NamedSkip};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use record::{Link, Record};

/// The parse tree of any input, from an entry point's `tree` function.
///
/// Its inner nodes are the grammar's own rules: the items of a repetition, an optional or a group are children of
/// the rule that they are written in. Its leaves cover the input byte for byte, skipped text included, and it prints
/// as that input. It is stored flat, so a tree of any height is walked, cloned and dropped without recursion.
#[derive(Clone)]
pub struct Tree<'input> {
    grammar: &'static GrammarTables,
    source: &'input [u8],
    /// In post-order, so the root is last. Skipped text is not stored: it is what lies between siblings.
    records: Vec<Record>,
    /// In the order of the input.
    named_skips: Vec<(Span, NamedSkip)>,
    /// The offset up to which those have been looked for.
    named_until: usize,
}

impl Tree<'_> {
    /// Reads the skipped text again, so that lexing itself need keep nothing of it.
    #[inline]
    pub(crate) fn with_named_skips(mut self, lexer: &mut dyn Lexer) -> Self {
        if self.grammar.has_named_skips() {
            self.name_skips_from(0, lexer);
            self.name_skips_before(Span::new(self.source.len(), self.source.len()), lexer);
        }
        self
    }

    /// Finds the named skips before each leaf from the record `first` on.
    #[inline]
    fn name_skips_from(&mut self, first: usize, lexer: &mut dyn Lexer) {
        for index in first..self.records.len() {
            if self.records[index].kind() != NodeKind::Rule {
                self.name_skips_before(self.records[index].span(), lexer);
            }
        }
    }

    #[inline]
    fn name_skips_before(&mut self, leaf: Span, lexer: &mut dyn Lexer) {
        if leaf.start >= self.named_until && (!leaf.is_empty() || leaf.start == self.source.len()) {
            lexer.named_skips(Span::new(self.named_until, leaf.start), &mut self.named_skips);
            self.named_until = leaf.end;
        }
    }

    /// The node of the entry point's rule. It alone spans the whole input, with the skipped text at both ends.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node::stored(self, self.records.len() - 1)
    }

    /// The input. Unlike `to_string`, this keeps bytes that are not UTF-8.
    #[inline]
    pub fn to_bytes(&self) -> Vec<u8> {
        self.source.to_vec()
    }

    /// One node a line, indented: see [`Node::dump`].
    #[inline]
    pub fn dump(&self) -> String {
        self.root().dump()
    }
}

/// Prints the input.
impl fmt::Display for Tree<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.root().text())
    }
}

/// Prints the [dump](Tree::dump).
impl fmt::Debug for Tree<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.dump())
    }
}

/// Trees are equal if they have the same text and nodes.
impl PartialEq for Tree<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        let nodes = |tree| Tree::root(tree).walk().map(|(depth, node)| (depth, node.kind(), node.name(), node.span()));
        self.source == other.source && nodes(self).eq(nodes(other))
    }
}

impl Eq for Tree<'_> {}
