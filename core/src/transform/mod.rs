//! Rewrites a grammar into another with the same language. What a rewrite does not need stays as it was written.

mod export;
mod factor;
mod facts;
mod import;
mod inline;
mod left_recursion;
mod work;

#[cfg(feature = "tools")]
pub use export::actions;

use crate::diagnostic::Diagnostic;
use crate::ids::Place;
use crate::notation::Surface;
use work::Work;

/// A rewrite gives up once it has written this many symbols.
const MAX_SYMBOLS: usize = 1_000_000;

#[derive(Clone, Debug)]
pub struct Rewritten {
    pub surface: Surface,
    /// The indices in `surface.rules` of the rules that are new or different.
    pub changed: Vec<usize>,
    /// The actions that no longer fit. In Rust notation, `todo!()` stands in where a value is needed.
    pub dropped: Vec<Place>,
}

/// Which rules to rewrite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    All,
    /// An index in `Surface::rules`.
    Rule(usize),
}

/// Gives every group, optional, repetition and use of a rule with parameters a rule of its own.
/// Repetitions become left-recursive in a `grammar!` with an LR algorithm, and else right-recursive.
#[cfg(feature = "tools")]
pub fn to_bnf(surface: &Surface, scope: Scope) -> Result<Rewritten, Diagnostic> {
    let is_rust = surface.notation == crate::notation::Notation::Rust;
    let mut work = Work::import_with(surface, is_rust && crate::lr::Kind::of(surface.header.algorithm).is_some())?;
    for rule in work.in_scope(scope) {
        if !work.is_users(rule) {
            work.replace(rule, work.rules[rule].choices.clone())?;
        }
    }
    Ok(work.export(scope == Scope::All))
}

/// Removes the rules that derive no sentence, and then those that cannot be reached.
#[cfg(feature = "tools")]
pub fn reduce(surface: &Surface, scope: Scope) -> Result<Rewritten, Diagnostic> {
    let mut work = Work::import(surface)?;
    let facts = work.facts()?;
    let rules = work.in_scope(scope);
    if let Some(entry) = work.entries().into_iter().find(|&entry| !facts[entry].productive && rules.contains(&entry)) {
        return Err(work.derives_nothing(entry));
    }
    for rule in rules.into_iter().filter(|&rule| facts[rule].productive) {
        let mut kept = work.rules[rule].choices.clone();
        kept.retain(|choice| facts.productive(&choice.symbols));
        if kept.len() < work.rules[rule].choices.len() {
            work.replace(rule, kept)?;
        }
    }
    Ok(work.export(scope == Scope::All))
}

/// Removes left recursion, whether direct, through other rules or behind symbols that can be empty.
/// For one rule, that includes the other rules on its cycles.
pub fn remove_left_recursion(surface: &Surface, scope: Scope) -> Result<Rewritten, Diagnostic> {
    let mut work = Work::import(surface)?;
    left_recursion::remove(&mut work, scope)?;
    Ok(work.export(false))
}

/// Makes alternatives that start with the same symbols share them.
pub fn left_factor(surface: &Surface, scope: Scope) -> Result<Rewritten, Diagnostic> {
    let mut work = Work::import(surface)?;
    factor::factor(&mut work, scope)?;
    Ok(work.export(false))
}

/// Puts the alternatives of `surface.rules[rule]` in place of each use within `users`.
/// The rule goes, if that leaves it unused.
pub fn inline(surface: &Surface, rule: usize, users: Scope) -> Result<Rewritten, Diagnostic> {
    let mut work = Work::import(surface)?;
    inline::inline(&mut work, rule, users)?;
    Ok(work.export(false))
}
