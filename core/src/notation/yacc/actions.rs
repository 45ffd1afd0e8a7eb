//! What to call an action in the middle of an alternative.

use crate::notation::{Alternative, MID_RULE_PREFIX, Rule, Surface, TermKind, number_repeats};
use std::collections::BTreeMap;

/// In characters.
const MAX_CODE_SHOWN: usize = 24;

/// Renames the rule `$@1` to `{ enter(); }`, and another that would look the same to `{ enter(); }#2`.
///
/// The result is for messages and tables. Printing and converting know such a rule by the name that it was read with.
pub fn name_actions_by_their_code(surface: &mut Surface) {
    let name = |rule: &Rule| rule.alternatives.first().and_then(Alternative::block).map(|code| abridged(&code.text));
    let actions = Vec::from_iter(surface.rules.iter_mut().filter(|rule| rule.name.text.starts_with(MID_RULE_PREFIX)));
    let mut new_names = Vec::from_iter(actions.iter().map(|rule| name(rule).unwrap_or_else(|| "{}".to_owned())));
    number_repeats(new_names.iter_mut());
    let mut names = BTreeMap::new();
    for (rule, name) in actions.into_iter().zip(new_names) {
        names.insert(std::mem::replace(&mut rule.name.text, name.clone()), name);
    }
    let alternatives = surface.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for term in alternatives.flat_map(|alternative| &mut alternative.terms) {
        if let TermKind::Name { name, .. } = &mut term.kind
            && let Some(new) = names.get(&name.text)
        {
            name.text.clone_from(new);
        }
    }
}

/// On one line, and without the backticks that messages put around names.
fn abridged(block: &str) -> String {
    let line = Vec::from_iter(block.split_whitespace()).join(" ");
    let shown: String = line.chars().take(MAX_CODE_SHOWN).take_while(|&c| c != '`' && !c.is_control()).collect();
    if shown == line { line } else { format!("{}… }}", shown.trim_end()) }
}
