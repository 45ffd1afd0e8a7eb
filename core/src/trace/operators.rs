//! The operator-precedence parser (Floyd, "Syntactic analysis and operator precedence", 1963).

use super::{Entry, Move, Side, Stack, Stuck, Trace, Tree, token_at};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{ProductionId, RuleId, TokenId};
use crate::precedence::{Relation, Table};

/// The relation that the parser goes by. In a conflict that is the first, so it shifts if it can.
pub fn relation(table: &Table, top: TokenId, next: TokenId) -> Option<Relation> {
    table.relations(top, next).first().copied()
}

/// The relations cannot tell which tokens could come next, so an error expects none.
pub fn operator_precedence(grammar: &Grammar, table: &Table, start: RuleId, input: &[TokenId], steps: bool) -> Trace {
    let mut parser = OperatorTracer { grammar, table, subtrees: Vec::new(), open: Vec::new() };
    let mut trace = Trace::new(input, steps);
    let (mut stack, mut position) = (Stack::default(), 0);
    // The symbols of the stack, and for each token on it the height at which its handle starts.
    let (mut symbols, mut tokens) = (Vec::new(), Vec::<(TokenId, usize)>::new());
    loop {
        let ((top, handle), next) = (tokens.last().copied().unwrap_or((TokenId::END, 0)), token_at(input, position));
        let conflict = table.relations(top, next).len() > 1;
        let action = match relation(table, top, next) {
            Some(Relation::Takes) => {
                table.production_for(grammar, &symbols[handle..]).map_or(Move::Error, Move::Reduce)
            }
            Some(_) => Move::Take,
            None if (top, next) == (TokenId::END, TokenId::END) => {
                trace.tree = parser.finish(start);
                if trace.tree.is_some() { Move::Accept } else { Move::Error }
            }
            None => Move::Error,
        };
        trace.record(stack, position, action, conflict);
        let symbol = match action {
            Move::Take => {
                let own_start = symbols.len() - usize::from(matches!(symbols.last(), Some(Symbol::Rule(_))));
                tokens
                    .push((next, if relation(table, top, next) == Some(Relation::Equal) { handle } else { own_start }));
                position += 1;
                Symbol::Token(next)
            }
            Move::Reduce(production) => {
                for symbol in symbols.drain(handle..) {
                    stack = trace.pop(stack).map_or(stack, |(_, below)| below);
                    tokens.truncate(tokens.len() - usize::from(matches!(symbol, Symbol::Token(_))));
                }
                parser.reduce(production);
                Symbol::Rule(grammar.productions[production].lhs)
            }
            _ => {
                trace.errors.extend(trace.tree.is_none().then(|| Stuck { position, expected: Default::default() }));
                return trace;
            }
        };
        symbols.push(symbol);
        stack = trace.push(stack, Entry::Symbol(symbol));
    }
}

struct OperatorTracer<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    /// A production, and the subtree of each rule in it.
    subtrees: Vec<(ProductionId, Vec<usize>)>,
    /// The subtree of each rule on the stack.
    open: Vec<usize>,
}

impl OperatorTracer<'_> {
    fn add(&mut self, production: ProductionId, children: Vec<usize>) -> usize {
        self.subtrees.push((production, children));
        self.subtrees.len() - 1
    }

    /// Puts in the productions of one symbol, which the parser never sees.
    fn raise(&mut self, subtree: usize, wanted: RuleId) -> Option<usize> {
        let chain = self.table.chain(self.grammar, wanted, self.grammar.productions[self.subtrees[subtree].0].lhs)?;
        Some(chain.into_iter().fold(subtree, |subtree, production| self.add(production, vec![subtree])))
    }

    fn reduce(&mut self, production: ProductionId) {
        let mut children = Vec::new();
        for &symbol in self.grammar.productions[production].rhs.iter().rev() {
            if let Symbol::Rule(wanted) = symbol {
                let child = self.open.pop().and_then(|subtree| self.raise(subtree, wanted));
                children.push(child.expect("the production fits the handle"));
            }
        }
        children.reverse();
        let subtree = self.add(production, children);
        self.open.push(subtree);
    }

    fn finish(&mut self, start: RuleId) -> Option<Tree> {
        let mut pending = vec![self.raise(*self.open.last()?, start)?];
        let productions = std::iter::from_fn(|| {
            let (production, children) = &self.subtrees[pending.pop()?];
            pending.extend(children.iter().rev());
            Some(*production)
        });
        Some(Tree::of(self.grammar, start, Side::Leftmost, productions))
    }
}
