//! The operator-precedence parser (Floyd, "Syntactic analysis and operator precedence", 1963).
//!
//! It checks each handle against the productions, so it accepts exactly the grammar's language.

use super::derivation::{Derivation, Move};
use crate::event::Shifted;
use crate::tables::{GrammarTables, OperatorTables, Production, Relation, Rule, Symbol};
use crate::token::{Cursor, Lexer, Token};
use alloc::vec::Vec;

pub(super) struct OperatorParser {
    grammar: &'static GrammarTables,
    tables: &'static OperatorTables,
    /// A rule comes with the index of its reduction in `log`.
    stack: Vec<(Symbol, usize)>,
    /// Where each open handle starts on the stack.
    handles: Vec<usize>,
    /// `None` is a shift. A reduction comes with the rule that its parent wants, which is known only later.
    log: Vec<Option<(Production, Rule)>>,
    tokens: Vec<Shifted>,
    position: Cursor,
}

#[derive(PartialEq, Eq)]
pub(super) enum Stop {
    Accepted,
    Rejected,
    /// The stack has passed the given height. The parse can go on.
    Tall,
}

impl OperatorParser {
    #[inline]
    pub fn new(grammar: &'static GrammarTables, tables: &'static OperatorTables) -> Self {
        let (stack, handles, log, tokens) = Default::default();
        OperatorParser { grammar, tables, stack, handles, log, tokens, position: Cursor::default() }
    }

    /// Parses on until it accepts, meets an error, or has a stack higher than `max_height`.
    #[inline]
    pub fn run(&mut self, root: Rule, lexer: &mut dyn Lexer, max_height: usize) -> Stop {
        while self.stack.len() <= max_height {
            let lexeme = lexer.lex(self.position, &mut |_| true);
            loop {
                let (top, rules_above) = self.top();
                match self.tables.relation(top, lexeme.token) {
                    Some(Relation::Yields) => break self.handles.push(self.stack.len() - rules_above),
                    Some(Relation::Equal) => break,
                    Some(Relation::Takes) if self.reduce(top) => {}
                    None if lexeme.token == Token::END && self.take_as([Symbol::Rule(root)].into_iter(), 0) => {
                        return Stop::Accepted;
                    }
                    _ => return Stop::Rejected,
                }
            }
            self.stack.push((Symbol::Token(lexeme.token), 0));
            self.log.push(None);
            self.tokens.push(Shifted { token: lexeme.token, span: lexeme.span, position: self.position.offset });
            self.position = lexeme.next;
        }
        Stop::Tall
    }

    /// The top token, and how many rules lie above it.
    #[inline]
    fn top(&self) -> (Token, usize) {
        match self.stack[..] {
            [.., (Symbol::Token(token), _)] => (token, 0),
            [.., (Symbol::Token(token), _), _] => (token, 1),
            _ => (Token::END, self.stack.len()),
        }
    }

    #[inline]
    fn reduce(&mut self, last: Token) -> bool {
        let (grammar, Some(start)) = (self.grammar, self.handles.pop()) else { return false };
        let Some(production) =
            self.tables.handles(last).find(|&production| self.take_as(grammar.rhs(production), start))
        else {
            return false;
        };
        let rule = grammar.lhs(production);
        self.stack.push((Symbol::Rule(rule), self.log.len()));
        self.log.push(Some((production, rule)));
        true
    }

    /// Pops the stack from `start` on, if those symbols can be `wanted`.
    fn take_as(&mut self, wanted: impl ExactSizeIterator<Item = Symbol>, start: usize) -> bool {
        let (tables, log) = (self.tables, &mut self.log);
        // What a failed attempt leaves in the log, the one that succeeds writes over.
        let fits = |(wanted, &(found, reduction)): (Symbol, &(Symbol, usize))| match (wanted, found) {
            (Symbol::Rule(wanted), Symbol::Rule(found)) => {
                log[reduction] = log[reduction].map(|(production, _)| (production, wanted));
                wanted == found || tables.chain(wanted, found).is_some()
            }
            _ => wanted == found,
        };
        let is_match = wanted.len() == self.stack.len() - start && wanted.zip(&self.stack[start..]).all(fits);
        if is_match {
            self.stack.truncate(start);
        }
        is_match
    }

    /// Puts in the productions of one rule, which the relations never reduce by.
    #[inline]
    pub fn into_derivation(self) -> Derivation {
        let mut moves = Vec::with_capacity(self.log.len());
        for entry in self.log {
            let Some((first, wanted)) = entry else {
                moves.push(Move::Shift);
                continue;
            };
            let above = |&below: &Production| self.tables.chain(wanted, self.grammar.lhs(below));
            moves.extend(core::iter::successors(Some(first), above).map(Move::Reduce));
        }
        Derivation::new(moves, self.tokens, Vec::new(), Vec::new())
    }
}
