//! Names for conflicts that stay the same when other parts of the grammar change.

use crate::analysis::Chain;
use crate::check::Checked;
use crate::explain::causes::clashes;
use crate::explain::search::Clash;
use crate::grammar::Grammar;
use crate::ids::{IdVec, ProductionId, TokenId};
use crate::ll::Conflict;
use std::collections::BTreeSet;

/// Each part is the hash of a token's name or of a production's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Signature {
    ShiftReduce { token: u64, reduced: u64 },
    ReduceReduce { token: u64, pair: [u64; 2] },
    Endless { token: u64, reduced: u64 },
    Prediction { token: u64, pair: [u64; 2] },
    LeftRecursion { link: u64 },
}

pub(super) type Signatures = BTreeSet<Signature>;

pub(super) struct Signer {
    tokens: IdVec<TokenId, u64>,
    productions: IdVec<ProductionId, u64>,
}

/// Fowler, Noll and Vo's FNV-1a.
fn hash<'a>(names: impl IntoIterator<Item = &'a str>) -> u64 {
    let bytes = names.into_iter().flat_map(|name| name.bytes().chain([0xff]));
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

impl Signer {
    /// Hashes the names of the grammar's tokens and productions.
    pub fn new(grammar: &Grammar) -> Self {
        let productions = grammar.productions.iter().map(|production| {
            hash(
                [grammar.rules[production.lhs].name.as_str()]
                    .into_iter()
                    .chain(production.rhs.iter().map(|&symbol| grammar.name(symbol))),
            )
        });
        Signer {
            tokens: grammar.tokens.iter().map(|token| hash([token.name.as_str()])).collect(),
            productions: productions.collect(),
        }
    }

    fn pair(&self, one: ProductionId, other: ProductionId) -> [u64; 2] {
        let (one, other) = (self.productions[one], self.productions[other]);
        [one.min(other), one.max(other)]
    }

    /// The signature of two actions in a cell, whichever state that is in.
    pub fn clash(&self, clash: Clash) -> Signature {
        let token = self.tokens[clash.token];
        match clash.first {
            None => Signature::ShiftReduce { token, reduced: self.productions[clash.second] },
            Some(first) => Signature::ReduceReduce { token, pair: self.pair(first, clash.second) },
        }
    }

    /// The signatures of left recursion and of conflicts in an LL(1) table.
    pub fn top_down(&self, chains: &[&Chain], conflicts: &[&Conflict]) -> Signatures {
        let links = chains.iter().flat_map(|chain| &chain.links);
        let mut signatures: Signatures =
            links.map(|link| Signature::LeftRecursion { link: self.productions[link.production] }).collect();
        for Conflict { token, productions, .. } in conflicts {
            let others = &productions[usize::from(productions.len() > 1)..];
            signatures.extend(others.iter().map(|&other| Signature::Prediction {
                token: self.tokens[*token],
                pair: self.pair(productions[0], other),
            }));
        }
        signatures
    }
}

/// The signatures of all the conflicts that the algorithm has.
pub(super) fn all(checked: &Checked) -> Signatures {
    if let Some(ll) = &checked.ll {
        return Signer::new(&ll.grammar).top_down(
            &ll.table.left_recursion.iter().collect::<Vec<_>>(),
            &ll.table.conflicts.iter().collect::<Vec<_>>(),
        );
    }
    let Some(automaton) = checked.own_automaton() else { return Signatures::new() };
    let signer = Signer::new(&checked.grammar);
    let loops = automaton.endless().map(|endless| Signature::Endless {
        token: signer.tokens[endless.token],
        reduced: signer.productions[endless.production],
    });
    clashes(automaton).into_iter().map(|clash| signer.clash(clash)).chain(loops).collect()
}
