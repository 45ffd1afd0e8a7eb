//! Precedence functions (Martin, "Boolean matrix methods for the detection of simple precedence grammars", 1968).

use super::{Relation, Table};
use crate::graph::components;
use crate::ids::{IdVec, TokenId};

/// `f(a) < g(b)` where `a ⋖ b`, and so on. They are the least such numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Functions {
    pub f: IdVec<TokenId, u32>,
    pub g: IdVec<TokenId, u32>,
}

impl Table {
    /// `None` if no numbers fit the relations.
    pub fn functions(&self) -> Option<Functions> {
        // Each edge leads from a value to one that is no greater, and says by how much at least.
        let tokens = self.handles.len();
        let mut edges: Vec<Vec<(u32, u32)>> = vec![Vec::new(); 2 * tokens];
        for (&(top, next), claims) in &self.cells {
            let (f, g) = (top.0, tokens as u32 + next.0);
            for &(relation, _) in claims {
                if relation != Relation::Yields {
                    edges[f as usize].push((g, u32::from(relation == Relation::Takes)));
                }
                if relation != Relation::Takes {
                    edges[g as usize].push((f, u32::from(relation == Relation::Yields)));
                }
            }
        }
        let targets = edges.iter().map(|edges| edges.iter().map(|&(to, _)| to).collect::<Vec<_>>()).collect::<Vec<_>>();
        let groups = components(&targets);
        let mut values = vec![0; 2 * tokens];
        for &node in &groups.order {
            let group = groups.of[node as usize] as usize;
            for &(to, gap) in &edges[node as usize] {
                let lower = groups.of[to as usize] as usize;
                if lower == group && gap > 0 {
                    return None;
                }
                values[group] = values[group].max(values[lower] + gap);
            }
        }
        let function = |groups: &[u32]| groups.iter().map(|&group| values[group as usize]).collect();
        self.is_operator_grammar()
            .then(|| Functions { f: function(&groups.of[..tokens]), g: function(&groups.of[tokens..]) })
    }
}
