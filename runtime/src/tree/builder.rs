//! Builds a tree from the bottom up.

use super::record::MAX_OFFSET;
use super::{Link, NodeKind, Record, Tree};
use crate::Span;
use crate::drive::push;
use crate::tables::{GrammarTables, Production, Rule};
use crate::token::{Lexer, Token};
use alloc::vec::Vec;

const MAX_FIRST_CAPACITY: usize = 1 << 16;

/// Takes tokens and reductions in post-order. Whatever text it is not told of becomes skipped text.
pub(crate) struct TreeBuilder<'input> {
    tree: Tree<'input>,
    /// The nodes that have no parent yet.
    orphans: Vec<Link>,
    /// For each symbol on the parser's stack, where its nodes start in `orphans`. A helper rule may have many, or none.
    symbols: Vec<usize>,
    /// These wait for the next token, so that the rules that end before them do not take them in.
    left_out: Vec<(Token, Span)>,
    /// The empty nodes before the first text of their parent, in the order in which their parents were made.
    strays: Vec<Link>,
    /// The end of the last leaf.
    end: usize,
    /// How many records [`name_skips`](Self::name_skips) has seen.
    named: usize,
}

impl<'input> TreeBuilder<'input> {
    #[inline]
    pub fn new(grammar: &'static GrammarTables, source: &'input [u8]) -> Self {
        assert!(source.len() as u64 <= MAX_OFFSET, "a tree covers less than 64 GiB");
        // Real programs have about a node for every four bytes.
        let records = Vec::with_capacity((source.len() / 4).min(MAX_FIRST_CAPACITY));
        let tree = Tree { grammar, source, records, named_skips: Vec::new(), named_until: 0 };
        let (orphans, symbols, left_out, strays) = Default::default();
        TreeBuilder { tree, orphans, symbols, left_out, strays, end: 0, named: 0 }
    }

    /// Pushes a token of the input.
    #[inline]
    pub fn token(&mut self, token: Token, span: Span) {
        self.place_left_out();
        self.symbols.push(self.orphans.len());
        self.leaf(NodeKind::Token, token, span);
    }

    /// Pushes a token that the input lacks.
    #[inline]
    pub fn missing(&mut self, token: Token) {
        self.place_left_out();
        self.symbols.push(self.orphans.len());
        self.leaf(NodeKind::Missing, token, Span::new(self.end, self.end));
    }

    /// Records a token, or invalid text, that the parser does not take. It does not count as a symbol.
    #[inline]
    pub fn leave_out(&mut self, token: Token, span: Span) {
        self.left_out.push((token, span));
    }

    /// Finds the named skips before the next leaf. That can wait for the end, unless effects change what is skipped.
    #[inline]
    pub fn name_skips_before(&mut self, leaf: Span, lexer: &mut dyn Lexer) {
        if self.tree.grammar.has_effects() && self.tree.grammar.has_named_skips() {
            self.tree.name_skips_before(leaf, lexer);
        }
    }

    /// Finds the named skips before all leaves so far.
    #[inline]
    pub fn name_skips(&mut self, lexer: &mut dyn Lexer) {
        if self.tree.grammar.has_named_skips() {
            self.tree.name_skips_from(core::mem::replace(&mut self.named, self.tree.records.len()), lexer);
        }
    }

    #[inline]
    pub fn reduce(&mut self, production: Production) {
        self.close(self.tree.grammar.lhs(production), self.tree.grammar.len(production));
    }

    /// Makes the last `count` symbols into `rule`, whether or not they are all of a production.
    #[inline]
    pub fn close(&mut self, rule: Rule, count: usize) {
        let kept = self.symbols.len() - count;
        let first = self.symbols.get(kept).copied().unwrap_or(self.orphans.len());
        self.symbols.truncate(kept);
        self.symbols.push(first);
        let Tree { grammar, records, .. } = &self.tree;
        let only_wraps =
            || matches!(self.orphans[first..], [only] if records[only.0 as usize].kind() == NodeKind::Rule);
        if !(grammar.is_helper(rule) || grammar.is_transparent(rule) && only_wraps()) {
            let mut start = self.end;
            for &child in &self.orphans[first..] {
                let span = records[child.0 as usize].span();
                if !span.is_empty() {
                    start = span.start;
                    break;
                }
                self.strays.push(child);
            }
            self.adopt(rule, first, Span::new(start, self.end));
        }
    }

    /// The end of the last token in the tree.
    #[inline]
    pub fn end(&self) -> usize {
        self.end
    }

    /// `root` is the entry point's rule. Whatever symbols are left become its children, unless they are just that rule.
    #[inline]
    pub fn finish(mut self, root: Rule) -> Tree<'input> {
        let records = &mut self.tree.records;
        if self.symbols.len() == 1
            && self.symbols[0] + 1 == self.orphans.len()
            && let Some(last) = records.pop_if(|last| last.kind() == NodeKind::Rule && last.symbol() == root.0)
        {
            self.orphans.pop();
            let mut child = last.first_child;
            while let Some(index) = child.index() {
                self.orphans.push(child);
                child = records[index].next_sibling;
            }
        }
        self.place_left_out();
        self.adopt(root, 0, Span::new(0, self.tree.source.len()));

        // An empty node lies at the end of the previous token. Where that is before its parent, it moves up to it.
        let records = &mut self.tree.records;
        while let Some(index) = self.strays.pop().and_then(Link::index) {
            let start = records[records[index].parent.0 as usize].span().start;
            if records[index].span().start < start {
                records[index] = records[index].at(Span::new(start, start));
                let mut child = records[index].first_child;
                while let Some(index) = child.index() {
                    self.strays.push(child);
                    child = records[index].next_sibling;
                }
            }
        }
        self.tree
    }

    #[inline]
    fn place_left_out(&mut self) {
        if !self.left_out.is_empty() {
            self.place_errors();
        }
    }

    #[cold]
    #[inline]
    fn place_errors(&mut self) {
        for (token, span) in core::mem::take(&mut self.left_out) {
            self.leaf(NodeKind::Error, token, span);
        }
    }

    #[inline(always)]
    fn leaf(&mut self, kind: NodeKind, token: Token, span: Span) {
        // An `extern` lexer's spans may overlap, or lie outside the source.
        let start = span.start.clamp(self.end, self.tree.source.len());
        self.end = span.end.clamp(start, self.tree.source.len());
        self.push(kind, token.0, Span::new(start, self.end), Link::NONE);
    }

    /// Makes the orphans from `first` on the children of a new one.
    #[inline]
    fn adopt(&mut self, rule: Rule, first: usize, span: Span) {
        let (parent, mut next) = (Link::to(self.tree.records.len()), Link::NONE);
        for child in self.orphans.drain(first..).rev() {
            let record = &mut self.tree.records[child.0 as usize];
            (record.parent, record.next_sibling) = (parent, next);
            next = child;
        }
        self.push(NodeKind::Rule, rule.0, span, next);
    }

    #[inline(always)]
    fn push(&mut self, kind: NodeKind, symbol: u32, span: Span, first_child: Link) {
        self.orphans.push(Link::to(self.tree.records.len()));
        push(&mut self.tree.records, Record::new(kind, symbol, span, first_child));
    }
}
