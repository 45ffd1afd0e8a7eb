//! The LL(1) table: Aho, Lam, Sethi and Ullman, "Compilers", section 4.4.3.
//!
//! The grammar is one lowered with `Lists::RightRecursive`. Productions with `error` take no part.

mod climbing;

pub use climbing::is_operator;

use crate::analysis::{self, Chain, Occurrence, Sets};
use crate::grammar::Grammar;
use crate::ids::{IdVec, ProductionId, RuleId, TokenId};
use crate::set::{RuleSet, TokenSet};

#[derive(Clone, Debug)]
pub struct Table {
    /// From [`Sets::without_recovery`].
    pub sets: Sets,
    /// For each rule, in token order. A conflict holds its earliest production.
    /// The row of a climbed rule has only the alternatives that do not start with the rule.
    pub rows: IdVec<RuleId, Vec<(TokenId, ProductionId)>>,
    /// The rules that are parsed by precedence climbing.
    pub climbed: RuleSet,
    pub conflicts: Vec<Conflict>,
    pub resolved: Vec<Resolved>,
    /// No `#[prefer]` can make up for these.
    pub left_recursion: Vec<Chain>,
}

/// A token that does not tell the parser what to do in a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub rule: RuleId,
    pub token: TokenId,
    pub productions: Vec<ProductionId>,
    pub kind: ConflictKind,
}

/// A *tail* is what a left-recursive alternative of a climbed rule has after the rule itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    /// A cell of the table has several productions.
    Cell,
    /// Several tails start with the token.
    Tails,
    /// The first production ends in the rule and the second one's tail starts with the token. No level says which wins.
    Operand,
    /// The production's tail starts with the token, which can also follow the rule at this occurrence.
    Follows(Occurrence),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolved {
    pub conflict: Conflict,
    /// The production whose `#[prefer]` decided; `None` if precedence did.
    pub by_prefer: Option<ProductionId>,
}

impl Table {
    /// The classical table.
    pub fn build(grammar: &Grammar) -> Table {
        Self::with_climbed(grammar, Sets::without_recovery(grammar), RuleSet::new())
    }

    /// The table for `ll1`, where a rule whose left-recursive alternatives all have a level is climbed.
    pub fn build_climbing(grammar: &Grammar) -> Table {
        let sets = Sets::without_recovery(grammar);
        let climbed = grammar.rules.ids().filter(|&rule| climbing::applies(grammar, &sets, rule)).collect();
        Self::with_climbed(grammar, sets, climbed)
    }

    fn with_climbed(grammar: &Grammar, sets: Sets, climbed: RuleSet) -> Table {
        let left_recursion = analysis::left_recursion_except(grammar, &sets, &climbed);
        let mut table =
            Table { sets, rows: IdVec::new(), climbed, conflicts: Vec::new(), resolved: Vec::new(), left_recursion };
        for rule in grammar.rules.ids() {
            let is_climbed = table.climbed.contains(rule);
            let predicted = grammar
                .productions_of(rule)
                .filter(|(_, production)| {
                    table.sets.counts(production) && !(is_climbed && production.starts_with_lhs())
                })
                .map(|(id, _)| (id, table.sets.predict(grammar, id)))
                .collect::<Vec<_>>();
            let row = table.choose(grammar, rule, predicted, ConflictKind::Cell);
            table.rows.push(row);
            if is_climbed {
                table.check_tails(grammar, rule);
            }
        }
        table
    }

    /// Whether neither a conflict nor left recursion is left.
    pub fn is_ll1(&self) -> bool {
        self.conflicts.is_empty() && self.left_recursion.is_empty()
    }

    /// Whether `#[prefer]` decided some cell.
    pub fn needs_prefer(&self) -> bool {
        self.resolved.iter().any(|resolved| resolved.by_prefer.is_some())
    }

    /// M[`rule`, `token`]: the production that the parser predicts.
    pub fn production(&self, rule: RuleId, token: TokenId) -> Option<ProductionId> {
        let row = &self.rows[rule];
        row.binary_search_by_key(&token, |&(token, _)| token).ok().map(|index| row[index].1)
    }

    /// A cell as a textbook prints it: all that `#[prefer]` leaves.
    pub fn cell(&self, rule: RuleId, token: TokenId) -> Vec<ProductionId> {
        match self.conflicts.iter().find(|each| (each.rule, each.token, each.kind) == (rule, token, ConflictKind::Cell))
        {
            Some(conflict) => conflict.productions.clone(),
            None => self.production(rule, token).into_iter().collect::<Vec<_>>(),
        }
    }

    /// Gives each token to one of the productions that claim it, and records the disputes.
    fn choose(
        &mut self,
        grammar: &Grammar,
        rule: RuleId,
        claims: Vec<(ProductionId, TokenSet)>,
        kind: ConflictKind,
    ) -> Vec<(TokenId, ProductionId)> {
        let mut cells =
            claims.iter().flat_map(|(id, tokens)| tokens.iter().map(|token| (token, *id))).collect::<Vec<_>>();
        cells.sort_by_key(|&(token, _)| token);
        let choose = |cell: &[(TokenId, ProductionId)]| {
            let (token, earliest) = cell[0];
            if cell.len() == 1 {
                return (token, earliest);
            }
            let productions = cell.iter().map(|&(_, production)| production).collect::<Vec<_>>();
            (token, self.dispute(grammar, Conflict { rule, token, productions, kind }).unwrap_or(earliest))
        };
        cells.chunk_by(|a, b| a.0 == b.0).map(choose).collect::<Vec<_>>()
    }

    /// Records a conflict, as resolved if just one of its productions is preferred. Returns that one.
    fn dispute(&mut self, grammar: &Grammar, conflict: Conflict) -> Option<ProductionId> {
        let mut preferred = conflict.productions.iter().copied().filter(|&id| grammar.productions[id].prefer.is_some());
        let winner = preferred.next().filter(|_| preferred.next().is_none());
        match winner {
            Some(_) => self.resolved.push(Resolved { conflict, by_prefer: winner }),
            None => self.conflicts.push(conflict),
        }
        winner
    }
}
