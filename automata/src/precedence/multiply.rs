//! Multiplies out the EBNF forms that keep a grammar out of the class.

use super::{Conflict, Table, flaws};
use crate::grammar::{Grammar, Symbol};
use crate::ids::RuleId;

/// The grammar with as many forms multiplied out as it needs, and its table.
pub fn multiplied(grammar: &Grammar) -> (Grammar, Table) {
    let grammar = inline_all(grammar, |grammar| {
        let rules = |flaw| match flaw {
            Conflict::Empty(production) => vec![Symbol::Rule(grammar.productions[production].lhs)],
            Conflict::Adjacent { production, position } => {
                grammar.productions[production].rhs[position..][..2].to_vec()
            }
            _ => Vec::new(),
        };
        flaws(grammar).into_iter().flat_map(rules).filter_map(Symbol::rule).collect::<Vec<_>>()
    });
    let table = Table::build(&grammar);
    if table.is_operator_grammar() && !table.conflicts.is_empty() {
        // A group is a handle of its own, which may look like another.
        let flat = inline_all(&grammar, |grammar| grammar.rules.ids().collect::<Vec<_>>());
        if flat.rules.len() < grammar.rules.len() {
            let flat_table = Table::build(&flat);
            if flat_table.conflicts.is_empty() {
                return (flat, flat_table);
            }
        }
    }
    (grammar, table)
}

/// Each round removes a helper, so this ends.
fn inline_all(grammar: &Grammar, wanted: impl Fn(&Grammar) -> Vec<RuleId>) -> Grammar {
    let mut grammar = grammar.clone();
    while let Some(inlined) = wanted(&grammar).into_iter().find_map(|rule| grammar.inline_helper(rule)) {
        grammar = inlined;
    }
    grammar
}
