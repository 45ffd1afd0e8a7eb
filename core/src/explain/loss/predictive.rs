//! An LL(1) parser as an LR automaton, so that one search serves both.
//!
//! Each production gets an empty rule of its own in front: `A ::= M "x" B` with `M ::= ε`. Reducing `M` is predicting
//! the production, and FOLLOW(`M`) is its PREDICT set. So the SLR(1) table makes just the choices of the LL(1) table.

use crate::analysis::Sets;
use crate::check::Predictive;
use crate::grammar::{Grammar, Production, Rule, Symbol};
use crate::ids::RuleId;
use crate::lr::{Automaton, Kind};
use std::collections::{BTreeMap, HashMap};

/// The marked grammar with its sets and SLR(1) automaton; `None` if it has left recursion that is not climbed.
pub(super) fn as_automaton(Predictive { grammar, table }: &Predictive) -> Option<(Grammar, Sets, Automaton)> {
    if !table.left_recursion.is_empty() {
        return None;
    }
    let mut marked = grammar.clone();
    let mut fronts = HashMap::new();
    // Precedence climbing picks a left-recursive production only after its first operand, as LR does.
    for (id, production) in grammar.productions.enumerate().filter(|(_, production)| !production.starts_with_lhs()) {
        // Productions that start with the same nullable rule are predicted as one, and told apart where they differ.
        let leader = production.rhs.first().copied().filter(|&first| table.sets.is_nullable(&[first]));
        let alike = grammar
            .productions_of(production.lhs)
            .filter(|&(other, it)| other != id && leader.is_some() && it.rhs.first() == leader.as_ref());
        let shared =
            alike.map(|(_, other)| other.rhs.iter().zip(&production.rhs).take_while(|(a, b)| a == b).count()).max();
        let mut markers = vec![(shared.unwrap_or(0), new_marker(&mut marked, production))];
        if shared.is_some() {
            let front = fronts.entry((production.lhs, leader));
            markers.push((
                0,
                *front.or_insert_with(|| new_marker(&mut marked, &Production { prefer: None, ..production.clone() })),
            ));
        }
        for (position, marker) in markers {
            marked.productions[id].rhs.insert(position, Symbol::Rule(marker));
            marked.productions[id].rhs_places.insert(position, production.place);
        }
    }
    // But where several have one operator, `#[prefer]` picks there, whatever follows it.
    let mut rivals = BTreeMap::<_, Vec<_>>::new();
    for (id, production) in grammar.productions.enumerate().filter(|(_, production)| production.starts_with_lhs()) {
        let operator = production.rhs.get(1).copied();
        operator.into_iter().for_each(|operator| rivals.entry((production.lhs, operator)).or_default().push(id));
    }
    let mut conflicting = Vec::new();
    for id in rivals.into_values().filter(|ids| ids.len() > 1).flatten() {
        let marker = new_marker(&mut marked, &grammar.productions[id]);
        marked.productions[id].rhs.insert(2, Symbol::Rule(marker));
        marked.productions[id].rhs_places.insert(2, grammar.productions[id].place);
        conflicting.push(marker);
    }
    let mut sets = Sets::without_recovery(&marked);
    conflicting.into_iter().for_each(|marker| sets.follow[marker] = marked.used_tokens().collect());
    let automaton = Automaton::build(&marked, &sets, Kind::Slr1).ok()?;
    Some((marked, sets, automaton))
}

fn new_marker(grammar: &mut Grammar, production: &Production) -> RuleId {
    let lhs = grammar.rules.push(Rule { productions: Vec::new(), ..grammar.rules[production.lhs].clone() });
    let empty = Production { lhs, rhs: Vec::new(), rhs_places: Vec::new(), level: None, ..production.clone() };
    grammar.rules[lhs].productions.push(grammar.productions.push(empty));
    lhs
}
