//! The grammar while it is rewritten: plain BNF that remembers how each part was written.

use super::{MAX_SYMBOLS, Scope};
use crate::diagnostic::Diagnostic;
use crate::ids::{Id, IdVec, Place, id};
use crate::notation::{Alternative, Surface, Term, TokenRef};
use std::collections::HashSet;

id! {
    /// The user's rules come first, with their indices in `Surface::rules`.
    WorkRuleId
}
id!(Atom);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Token(Atom),
    Rule(WorkRuleId),
}

pub struct Work<'a> {
    pub surface: &'a Surface,
    pub rules: IdVec<WorkRuleId, WorkRule>,
    pub tokens: IdVec<Atom, Term>,
    pub symbols_written: usize,
    pub steps: usize,
}

pub struct WorkRule {
    /// The user's rule that it is, or is named after.
    pub owner: usize,
    /// What its name ends in, if it comes to need one.
    pub suffix: &'static str,
    /// The EBNF form, or the use of a rule with parameters, that it stands for.
    pub form: Option<Term>,
    pub choices: Vec<Choice>,
    pub changed: bool,
}

#[derive(Clone)]
pub struct Choice {
    pub symbols: Vec<Symbol>,
    /// The alternative of a user's rule that it still is.
    pub original: Option<usize>,
    pub prec: Option<TokenRef>,
    pub prefer: Option<Place>,
    pub weight: Option<(i32, Place)>,
    pub has_effect: bool,
    pub place: Place,
}

impl Choice {
    pub fn new(symbols: Vec<Symbol>, place: Place) -> Self {
        Choice { symbols, original: None, prec: None, prefer: None, weight: None, has_effect: false, place }
    }

    /// `symbols`, with the precedence, preference and weight of `alternative`.
    pub fn of(alternative: &Alternative, symbols: Vec<Symbol>) -> Self {
        Choice {
            prec: alternative.prec.clone(),
            prefer: alternative.prefer,
            weight: alternative.weight,
            has_effect: alternative.effect.is_some(),
            ..Self::new(symbols, alternative.place)
        }
    }

    /// The same choice with other symbols.
    pub fn with(&self, pieces: &[&[Symbol]]) -> Self {
        Choice {
            prec: self.prec.clone(),
            prefer: self.prefer,
            weight: self.weight,
            has_effect: self.has_effect,
            ..Self::new(pieces.concat(), self.place)
        }
    }

    pub fn starts_with(&self, rule: WorkRuleId) -> bool {
        self.symbols.first() == Some(&Symbol::Rule(rule))
    }

    pub fn rules(&self) -> impl Iterator<Item = WorkRuleId> {
        self.symbols.iter().filter_map(|&symbol| if let Symbol::Rule(rule) = symbol { Some(rule) } else { None })
    }
}

impl Work<'_> {
    /// Whether the user wrote it, so that it has a name already.
    pub fn is_users(&self, rule: WorkRuleId) -> bool {
        rule.index() < self.surface.rules.len()
    }

    /// Where the user's rule is that it belongs to.
    pub fn place(&self, rule: WorkRuleId) -> Place {
        self.surface.rules[self.rules[rule].owner].name.place
    }

    pub fn name(&self, rule: WorkRuleId) -> String {
        self.surface.rules[self.rules[rule].owner].name.written()
    }

    /// A new rule without alternatives.
    pub fn add(&mut self, owner: usize, suffix: &'static str, form: Option<Term>) -> WorkRuleId {
        self.rules.push(WorkRule { owner, suffix, form, choices: Vec::new(), changed: false })
    }

    /// A new rule that is named after `rule`.
    pub fn add_beside(&mut self, rule: WorkRuleId, suffix: &'static str) -> WorkRuleId {
        self.add(self.rules[rule].owner, suffix, None)
    }

    /// Leaves out repeated alternatives, which rewriting an ambiguous grammar can bring about.
    pub fn replace(&mut self, rule: WorkRuleId, mut choices: Vec<Choice>) -> Result<(), Diagnostic> {
        let mut seen = HashSet::new();
        choices.retain(|choice| seen.insert(choice.symbols.clone()));
        self.spend(rule, choices.iter().map(|choice| choice.symbols.len() + 1).sum())?;
        self.rules[rule].choices = choices;
        self.rules[rule].changed = true;
        Ok(())
    }

    /// Counts `symbols` as written for `rule`, and fails past the limit.
    pub fn spend(&mut self, rule: WorkRuleId, symbols: usize) -> Result<(), Diagnostic> {
        self.symbols_written = self.symbols_written.saturating_add(symbols);
        if self.symbols_written > MAX_SYMBOLS { Err(self.too_large(rule)) } else { Ok(()) }
    }

    pub fn too_large(&self, rule: WorkRuleId) -> Diagnostic {
        Diagnostic::error(self.place(rule), format!("rewriting `{}` makes the grammar too large", self.name(rule)))
    }

    pub fn derives_nothing(&self, rule: WorkRuleId) -> Diagnostic {
        Diagnostic::error(self.place(rule), format!("`{}` derives no sentence", self.name(rule)))
            .note("each of its alternatives needs a rule that never ends")
    }

    /// The user's rules in `scope`, and those that were made for them.
    pub fn in_scope(&self, scope: Scope) -> Vec<WorkRuleId> {
        let holds = |rule: &WorkRuleId| scope == Scope::All || scope == Scope::Rule(self.rules[*rule].owner);
        self.rules.ids().filter(holds).collect::<Vec<_>>()
    }

    /// The `pub` rules, or with none the first.
    pub fn entries(&self) -> Vec<WorkRuleId> {
        let rules = &self.surface.rules;
        let public = (0..rules.len()).filter(|&index| rules[index].public).map(WorkRuleId::new).collect::<Vec<_>>();
        if public.is_empty() { self.rules.ids().take(1).collect::<Vec<_>>() } else { public }
    }
}
