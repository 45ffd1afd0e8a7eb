//! Multiplies out the EBNF forms that cause conflicts.
//!
//! In `"pub"? "fn" X | "fn" Y`, the parser would have to say that `"pub"` is absent before it knows which alternative
//! it is in. Written out as `"pub" "fn" X | "fn" X | "fn" Y`, there is nothing to say.

use super::Checked;
use crate::analysis::{Sets, Useless};
use crate::grammar::{Grammar, Rule, RuleKind};
use crate::ids::Place;
use crate::lr::{Automaton, MAX_SPLIT_STEPS};

/// Each round builds the automaton again, as one form can hide the next.
const MAX_ROUNDS: usize = 16;

/// Names a helper across grammars, whose IDs differ.
fn identity(rule: &Rule) -> (String, RuleKind, Place) {
    (rule.name.clone(), rule.kind, rule.place)
}

pub(super) fn conflicting_helpers(checked: &mut Checked) {
    let mut tried = Vec::new();
    for _ in 0..MAX_ROUNDS {
        let Some(automaton) = checked.automaton.as_ref().filter(|last| last.split_steps <= MAX_SPLIT_STEPS) else {
            return;
        };
        let mut multiplied: Option<Grammar> = None;
        for &production in automaton.conflicts.iter().flat_map(|conflict| &conflict.reductions) {
            let helper = &checked.grammar.rules[checked.grammar.productions[production].lhs];
            if !helper.is_helper() || tried.contains(&identity(helper)) {
                continue;
            }
            let helper = identity(helper);
            let grammar = multiplied.as_ref().unwrap_or(&checked.grammar);
            let found = grammar.rules.enumerate().find(|(_, rule)| identity(rule) == helper);
            let inlined = found.and_then(|(id, _)| grammar.inline_helper(id));
            // Equal productions are an ambiguity, which is easier to explain with the forms in place.
            if let Some(inlined) = inlined.filter(|inlined| !has_equal_productions(inlined)) {
                multiplied = Some(Useless::find(&inlined).remove(&inlined));
            }
            tried.push(helper);
        }
        let Some(grammar) = multiplied else { return };
        let sets = Sets::new(&grammar);
        let Ok(mut next) = Automaton::build(&grammar, &sets, automaton.kind) else { return };
        next.split_steps += automaton.split_steps;
        (checked.grammar, checked.sets, checked.automaton) = (grammar, sets, Some(next));
    }
}

fn has_equal_productions(grammar: &Grammar) -> bool {
    grammar.rules.ids().any(|rule| {
        let mut sides = grammar.productions_of(rule).map(|(_, production)| &production.rhs).collect::<Vec<_>>();
        sides.sort_by_key(|&side| side);
        sides.windows(2).any(|pair| pair[0] == pair[1])
    })
}
