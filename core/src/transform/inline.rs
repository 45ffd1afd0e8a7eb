//! Replaces the uses of a rule by its alternatives.

use super::Scope;
use super::work::{Choice, Symbol, Work, WorkRuleId};
use crate::diagnostic::Diagnostic;
use crate::ids::Id;

pub fn inline(work: &mut Work, index: usize, users: Scope) -> Result<(), Diagnostic> {
    let inlined = WorkRuleId::new(index);
    let own = work.in_scope(Scope::Rule(index));
    let uses_it = |work: &Work, rule: WorkRuleId| {
        work.rules[rule].choices.iter().flat_map(Choice::rules).any(|used| used == inlined)
    };
    let obstacle = match () {
        () if !work.surface.rules[index].parameters.is_empty() => Some("has parameters"),
        () if own.iter().any(|&rule| uses_it(work, rule)) => Some("uses itself"),
        () => None,
    };
    if let Some(obstacle) = obstacle {
        let title = format!("`{}` {obstacle}, so it cannot be inlined", work.name(inlined));
        return Err(Diagnostic::error(work.place(inlined), title));
    }
    for rule in work.in_scope(users) {
        if !uses_it(work, rule) {
            continue;
        }
        let mut choices = Vec::new();
        let mut pending = work.rules[rule].choices.iter().rev().cloned().collect::<Vec<_>>();
        while let Some(choice) = pending.pop() {
            match choice.symbols.iter().position(|&symbol| symbol == Symbol::Rule(inlined)) {
                Some(at) => pending.extend(work.expanded(rule, &choice, at, inlined)?.into_iter().rev()),
                None => choices.push(choice),
            }
        }
        work.replace(rule, choices)?;
    }
    Ok(())
}

impl Work<'_> {
    /// A choice of `rule`, with each alternative of `used` in place of the symbol at `at`.
    pub fn expanded(
        &mut self,
        rule: WorkRuleId,
        choice: &Choice,
        at: usize,
        used: WorkRuleId,
    ) -> Result<Vec<Choice>, Diagnostic> {
        self.spend(
            rule,
            self.rules[used].choices.iter().map(|inner| inner.symbols.len() + choice.symbols.len()).sum(),
        )?;
        let expand = |inner: &Choice| {
            let mut expanded = choice.with(&[&choice.symbols[..at], &inner.symbols, &choice.symbols[at + 1..]]);
            expanded.prec = expanded.prec.or_else(|| inner.prec.clone());
            expanded.prefer = expanded.prefer.or(inner.prefer);
            expanded.has_effect |= inner.has_effect;
            if let Some((weight, place)) = inner.weight {
                expanded.weight = Some((weight.saturating_add(choice.weight.map_or(0, |(own, _)| own)), place));
            }
            expanded
        };
        Ok(self.rules[used].choices.iter().map(expand).collect::<Vec<_>>())
    }
}
