//! An LL(1) parser as an LR automaton, so that one search serves both.
//!
//! Each production gets an empty rule of its own in front: `A ::= M "x" B` with `M ::= ε`. Reducing `M` is predicting
//! the production, and FOLLOW(`M`) is its PREDICT set. So the SLR(1) table makes just the choices of the LL(1) table.

use crate::analysis::Sets;
use crate::check::Predictive;
use crate::grammar::{Grammar, Production, Rule, Symbol};
use crate::lr::{Automaton, Kind};

pub(super) fn as_automaton(Predictive { grammar, table }: &Predictive) -> Option<(Grammar, Sets, Automaton)> {
    if !table.left_recursion.is_empty() {
        return None;
    }
    let mut marked = grammar.clone();
    // Precedence climbing picks a left-recursive production only after its first operand, as LR does.
    for (id, production) in grammar.productions.enumerate().filter(|(_, production)| !production.starts_with_lhs()) {
        let lhs = marked.rules.push(Rule { productions: Vec::new(), ..grammar.rules[production.lhs].clone() });
        let empty = Production { lhs, rhs: Vec::new(), rhs_places: Vec::new(), level: None, ..production.clone() };
        marked.rules[lhs].productions.push(marked.productions.push(empty));
        marked.productions[id].rhs.insert(0, Symbol::Rule(lhs));
        marked.productions[id].rhs_places.insert(0, production.place);
    }
    let sets = Sets::without_recovery(&marked);
    let automaton = Automaton::build(&marked, &sets, Kind::Slr1).ok()?;
    Some((marked, sets, automaton))
}
