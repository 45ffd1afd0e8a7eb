//! Operator precedence (Floyd, "Syntactic analysis and operator precedence", 1963).
//!
//! Alternatives with `error` take no part: only the cold path uses them.

#[cfg(feature = "tools")]
mod functions;
mod handles;
mod multiply;
mod resolve;

#[cfg(feature = "tools")]
pub use functions::Functions;
pub use multiply::multiplied;

use crate::grammar::{Grammar, Production, Symbol};
use crate::graph::propagate;
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use crate::set::TokenSet;
use std::collections::BTreeMap;

/// Between the top token of the stack and the next of the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// `⋖`: the next token starts a handle.
    Yields,
    /// `≐`: both are in one handle.
    Equal,
    /// `⋗`: the top token ends a handle.
    Takes,
}

impl Relation {
    /// `⋖`, `≐` or `⋗`.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Yields => "⋖",
            Self::Equal => "≐",
            Self::Takes => "⋗",
        }
    }
}

/// A relation, and a production that calls for it; `None` if it comes from the ends of the input.
pub type Claim = (Relation, Option<ProductionId>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conflict {
    Empty(ProductionId),
    /// The symbol at `position` and the next are both rules.
    Adjacent {
        production: ProductionId,
        position: usize,
    },
    /// The cell has several relations. `ranked` if precedence or `#[prefer]` decides it in a way that one cell cannot express.
    Cell {
        top: TokenId,
        next: TokenId,
        ranked: bool,
    },
    /// One handle fits both productions.
    Handles(ProductionId, ProductionId),
    /// These two productions of one symbol each lead from `from` to `to`.
    Chains {
        from: RuleId,
        to: RuleId,
        productions: [ProductionId; 2],
    },
}

#[derive(Clone, Debug)]
pub struct Table {
    /// The tokens that can be the first, and the last, in what a rule derives in any number of steps.
    pub leading: IdVec<RuleId, TokenSet>,
    pub trailing: IdVec<RuleId, TokenSet>,
    /// The cells that are not empty, after precedence. There are none unless it is an operator grammar.
    pub cells: BTreeMap<(TokenId, TokenId), Vec<Claim>>,
    /// The cells that precedence or `#[prefer]` settled.
    pub resolved: Vec<(TokenId, TokenId)>,
    /// For each token, the productions whose last token it is.
    pub handles: IdVec<TokenId, Vec<ProductionId>>,
    /// For each rule, the others that it derives alone, each with the last production on the way there.
    pub chains: IdVec<RuleId, BTreeMap<RuleId, ProductionId>>,
    pub conflicts: Vec<Conflict>,
}

impl Table {
    /// Takes the grammar as it is: see [`multiplied`] for EBNF.
    pub fn build(grammar: &Grammar) -> Table {
        let mut table = Table {
            leading: outermost(grammar, |rhs, index| rhs.get(index).copied()),
            trailing: outermost(grammar, |rhs, index| rhs.iter().rev().nth(index).copied()),
            cells: BTreeMap::new(),
            resolved: Vec::new(),
            handles: IdVec::filled(Vec::new(), grammar.tokens.len()),
            chains: IdVec::filled(BTreeMap::new(), grammar.rules.len()),
            conflicts: flaws(grammar),
        };
        if table.conflicts.is_empty() {
            table.relate(grammar);
            table.resolve(grammar);
            table.find_handles(grammar);
        }
        table
    }

    /// Whether no production is empty or has two rules side by side.
    pub fn is_operator_grammar(&self) -> bool {
        !matches!(self.conflicts.first(), Some(Conflict::Empty(_) | Conflict::Adjacent { .. }))
    }

    /// A cell of the table. With several relations it is a conflict.
    #[cfg(feature = "tools")]
    pub fn relations(&self, top: TokenId, next: TokenId) -> Vec<Relation> {
        self.cells.get(&(top, next)).into_iter().flatten().map(|&(relation, _)| relation).collect::<Vec<_>>()
    }

    fn relate(&mut self, grammar: &Grammar) {
        let mut claim = |top, next, relation, production| {
            let cell: &mut Vec<Claim> = self.cells.entry((top, next)).or_default();
            if let Err(index) = cell.binary_search_by_key(&relation, |&(known, _)| known) {
                cell.insert(index, (relation, production));
            }
        };
        for (id, production) in ordinary(grammar) {
            for start in 0..production.rhs.len() {
                match production.rhs[start..] {
                    [Symbol::Token(a), Symbol::Token(b), ..] => claim(a, b, Relation::Equal, Some(id)),
                    [Symbol::Token(a), Symbol::Rule(rule), ref rest @ ..] => {
                        self.leading[rule].iter().for_each(|b| claim(a, b, Relation::Yields, Some(id)));
                        if let [Symbol::Token(b), ..] = *rest {
                            claim(a, b, Relation::Equal, Some(id));
                        }
                    }
                    [Symbol::Rule(rule), Symbol::Token(b), ..] => {
                        self.trailing[rule].iter().for_each(|a| claim(a, b, Relation::Takes, Some(id)));
                    }
                    _ => {}
                }
            }
        }
        for &entry in &grammar.entries {
            self.leading[entry].iter().for_each(|b| claim(TokenId::END, b, Relation::Yields, None));
            self.trailing[entry].iter().for_each(|a| claim(a, TokenId::END, Relation::Takes, None));
        }
    }
}

fn ordinary(grammar: &Grammar) -> impl Iterator<Item = (ProductionId, &Production)> {
    grammar.productions.enumerate().filter(|(_, production)| !production.recovers())
}

/// What keeps the grammar from being an operator grammar.
fn flaws(grammar: &Grammar) -> Vec<Conflict> {
    let flaw = |(production, Production { rhs, .. }): (ProductionId, &Production)| {
        let position = rhs.windows(2).position(|pair| matches!(pair, [Symbol::Rule(_), Symbol::Rule(_)]));
        let adjacent = position.map(|position| Conflict::Adjacent { production, position });
        adjacent.or(rhs.is_empty().then_some(Conflict::Empty(production)))
    };
    ordinary(grammar).filter_map(flaw).collect::<Vec<_>>()
}

/// LEADING or TRAILING. `nth` counts symbols from that end.
fn outermost(grammar: &Grammar, nth: fn(&[Symbol], usize) -> Option<Symbol>) -> IdVec<RuleId, TokenSet> {
    let mut sets = IdVec::filled(TokenSet::new(), grammar.rules.len());
    let mut includes: IdVec<RuleId, Vec<u32>> = IdVec::filled(Vec::new(), grammar.rules.len());
    for (_, Production { lhs, rhs, .. }) in ordinary(grammar) {
        if let Some(Symbol::Rule(rule)) = nth(rhs, 0) {
            includes[*lhs].push(rule.0);
        }
        if let (Some(Symbol::Token(token)), _) | (_, Some(Symbol::Token(token))) = (nth(rhs, 0), nth(rhs, 1)) {
            sets[*lhs].insert(token);
        }
    }
    propagate(&includes, &mut sets);
    sets
}
