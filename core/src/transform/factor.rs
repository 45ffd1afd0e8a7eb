//! Left factoring: Aho, Lam, Sethi and Ullman, "Compilers", algorithm 4.21.

use super::Scope;
use super::work::{Choice, Symbol, Work};
use crate::diagnostic::Diagnostic;
use std::collections::{HashMap, VecDeque};

pub fn factor(work: &mut Work, scope: Scope) -> Result<(), Diagnostic> {
    let mut pending = VecDeque::from(work.in_scope(scope));
    while let Some(rule) = pending.pop_front() {
        let groups = by_first_symbol(&work.rules[rule].choices);
        if groups.len() == work.rules[rule].choices.len() {
            continue;
        }
        let mut choices = Vec::new();
        for group in groups {
            let first = &group[0];
            if group.iter().all(|other| other.symbols == first.symbols) {
                choices.push(first.clone());
                continue;
            }
            let common = |other: &Choice| first.symbols.iter().zip(&other.symbols).take_while(|(a, b)| a == b).count();
            let shared = group.iter().map(common).min().unwrap_or(0);
            let mut rests = group.iter().map(|choice| choice.with(&[&choice.symbols[shared..]])).collect::<Vec<_>>();
            rests.sort_by_key(|rest| rest.symbols.is_empty());
            let rest = work.add_beside(rule, "Rest");
            work.replace(rest, rests)?;
            pending.push_back(rest);
            choices.push(Choice::new([&first.symbols[..shared], &[Symbol::Rule(rest)]].concat(), first.place));
        }
        work.replace(rule, choices)?;
    }
    Ok(())
}

/// In the order of each group's first choice.
fn by_first_symbol(choices: &[Choice]) -> Vec<Vec<Choice>> {
    let mut groups: Vec<Vec<Choice>> = Vec::new();
    let mut group_of = HashMap::new();
    for choice in choices {
        let index = *group_of.entry(choice.symbols.first()).or_insert(groups.len());
        groups.resize(groups.len().max(index + 1), Vec::new());
        groups[index].push(choice.clone());
    }
    groups
}
