//! What the rules derive.

use super::work::{Symbol, Work, WorkRuleId};
use crate::diagnostic::Diagnostic;
use crate::ids::IdVec;
use std::ops::Index;

/// Alternatives looked at, in one rewrite.
const MAX_STEPS: usize = 50_000_000;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Fact {
    pub productive: bool,
    pub nullable: bool,
    /// It derives a sentence that is not empty.
    pub has_text: bool,
}

pub struct Facts(pub IdVec<WorkRuleId, Fact>);

impl Index<WorkRuleId> for Facts {
    type Output = Fact;

    fn index(&self, rule: WorkRuleId) -> &Fact {
        &self.0[rule]
    }
}

impl Facts {
    pub fn of(&self, symbol: Symbol) -> Fact {
        match symbol {
            Symbol::Token(_) => Fact { productive: true, nullable: false, has_text: true },
            Symbol::Rule(rule) => self[rule],
        }
    }

    /// Whether each of `symbols` derives some sentence.
    pub fn productive(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.of(symbol).productive)
    }

    pub fn nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.of(symbol).nullable)
    }

    /// The symbols that can come first.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        &symbols[..symbols.iter().position(|&symbol| !self.of(symbol).nullable).map_or(symbols.len(), |at| at + 1)]
    }
}

impl Work<'_> {
    /// Which rules are productive and nullable. Fails if that takes too many steps.
    pub fn facts(&mut self) -> Result<Facts, Diagnostic> {
        let mut facts = Facts(IdVec::filled(Fact::default(), self.rules.len()));
        let mut grew = true;
        while std::mem::take(&mut grew) {
            // Rules mostly use later ones.
            for rule in self.rules.ids().rev() {
                let mut fact = facts[rule];
                for choice in self.rules[rule].choices.iter().filter(|choice| facts.productive(&choice.symbols)) {
                    fact.productive = true;
                    fact.nullable |= facts.nullable(&choice.symbols);
                    fact.has_text |= choice.symbols.iter().any(|&symbol| facts.of(symbol).has_text);
                }
                grew |= std::mem::replace(&mut facts.0[rule], fact) != fact;
                self.steps += self.rules[rule].choices.len();
                if self.steps > MAX_STEPS {
                    return Err(self.too_large(rule));
                }
            }
        }
        Ok(facts)
    }
}
