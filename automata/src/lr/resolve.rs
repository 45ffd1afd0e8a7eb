//! Settles cells with several actions: by precedence as yacc does, then by `#[prefer]`.

use super::lookahead::taken_tokens;
use super::{Action, ItemId, Items, State};
use crate::grammar::{Grammar, Symbol};
use crate::ids::{IdVec, LevelId, ProductionId, StateId, TokenId};
use crate::notation::Associativity;
use crate::set::{RuleSet, TokenSet};
use std::cmp::Ordering;

/// A cell, with the actions that precedence left in it: at least two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub state: StateId,
    pub token: TokenId,
    /// Accepting counts as shifting the end.
    pub shift: bool,
    /// In production order.
    pub reductions: Vec<ProductionId>,
}

/// A cell, with all the actions that it had. If several are left, it is also a [`Conflict`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolved {
    pub state: StateId,
    pub token: TokenId,
    pub shift: bool,
    pub reductions: Vec<ProductionId>,
    pub action: Action,
    /// The productions whose level was weighed against the token's, and decided.
    pub by_precedence: Vec<ProductionId>,
    /// The productions whose `#[prefer]` decided.
    pub by_prefer: Vec<ProductionId>,
}

/// What precedence says about shifting a token or reducing a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Shift,
    Reduce,
    Neither,
}

impl Verdict {
    /// `None` if either has no level, or if their common level has no associativity.
    pub fn of(grammar: &Grammar, production: ProductionId, token: TokenId) -> Option<Verdict> {
        Self::between(grammar, grammar.productions[production].level?, grammar.tokens[token].level?)
    }

    /// For a production of `level` and a token of `token_level`.
    pub fn between(grammar: &Grammar, level: LevelId, token_level: LevelId) -> Option<Verdict> {
        match (level.cmp(&token_level), grammar.levels[level].associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Verdict::Reduce),
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Verdict::Shift),
            (Ordering::Equal, Associativity::Nonassoc) => Some(Verdict::Neither),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }
}

/// The actions that compete for one cell. Nothing here depends on lookaheads but which of them take part.
pub(super) struct Candidates {
    pub token: TokenId,
    pub shift: Option<Side>,
    pub reductions: Vec<Side>,
}

pub(super) struct Side {
    pub action: Action,
    verdict: Option<Verdict>,
    /// Its items that have `#[prefer]`, each with its production.
    preferred: Vec<(ItemId, ProductionId)>,
}

pub(super) struct Decision {
    pub action: Action,
    /// Several actions if the conflict stays, else none.
    pub unresolved: Vec<Action>,
    by_precedence: Vec<ProductionId>,
    by_prefer: Vec<ProductionId>,
}

impl Side {
    pub fn production(&self) -> Option<ProductionId> {
        if let Action::Reduce(production) = self.action { Some(production) } else { None }
    }

    /// The preferred productions of this side that `other` does not share.
    fn advantage(&self, other: &Side) -> impl Iterator<Item = ProductionId> {
        self.preferred.iter().filter(|item| !other.preferred.contains(item)).map(|item| item.1)
    }

    fn beats(&self, other: &Side) -> bool {
        self.advantage(other).next().is_some() && other.advantage(self).next().is_none()
    }
}

impl Candidates {
    /// One for each token on which `state` has several actions.
    pub fn all(grammar: &Grammar, items: &Items, state: &State) -> Vec<Candidates> {
        if state.reductions.is_empty() {
            return Vec::new();
        }
        let (mut seen, mut disputed) = (taken_tokens(state), TokenSet::new());
        for reduction in &state.reductions {
            if seen.intersects(&reduction.lookahead) {
                disputed.union_with(&seen.intersection(&reduction.lookahead));
            }
            seen.union_with(&reduction.lookahead);
        }
        if disputed.is_empty() {
            return Vec::new();
        }
        let preference = |item: ItemId| Some((item, preferred(grammar, items, item)?));
        let mut closure = items.closure(grammar, &state.kernel);
        if closure.iter().all(|&item| preference(item).is_none()) {
            closure.clear();
        }
        let side = |action, verdict, own: &dyn Fn(ItemId) -> bool| {
            let preferred = items.with_predictors(&closure, own).into_iter().filter_map(preference).collect::<Vec<_>>();
            Side { action, verdict, preferred }
        };
        let candidates = |token| Candidates {
            token,
            shift: (state.taking(token))
                .map(|action| side(action, None, &|item| items.next(item) == Some(Symbol::Token(token)))),
            reductions: (state.reductions.iter().filter(|reduction| reduction.lookahead.contains(token)))
                .map(|reduction| {
                    let (production, last) = (reduction.production, items.last(grammar, reduction.production));
                    side(Action::Reduce(production), Verdict::of(grammar, production, token), &|item| item == last)
                })
                .collect::<Vec<_>>(),
        };
        disputed.iter().map(candidates).collect::<Vec<_>>()
    }

    /// Whether neither precedence nor `#[prefer]` applies.
    pub fn is_plain(&self) -> bool {
        let unweighed = self.shift.is_none() || self.reductions.iter().all(|side| side.verdict.is_none());
        unweighed && self.shift.iter().chain(&self.reductions).all(|side| side.preferred.is_empty())
    }

    /// Decides among the shift and the reductions whose index is `present`; `None` if that leaves no candidate.
    pub fn decide(&self, present: &dyn Fn(usize) -> bool) -> Option<Decision> {
        let mut shift = self.shift.as_ref();
        let (mut left, mut by_precedence, mut forbidden) = (Vec::new(), Vec::new(), false);
        for (_, side) in self.reductions.iter().enumerate().filter(|&(index, _)| present(index)) {
            let verdict = shift.and(side.verdict);
            by_precedence.extend(verdict.and(side.production()));
            if matches!(verdict, Some(Verdict::Reduce | Verdict::Neither)) {
                shift = None;
            }
            if matches!(verdict, Some(Verdict::Reduce) | None) {
                left.push(side);
            }
            forbidden |= verdict == Some(Verdict::Neither);
        }
        if let Some(shift) = shift {
            left.insert(0, shift);
        }

        let mut by_prefer = Vec::new();
        let rivals = |side: &Side| {
            let action = side.action;
            left.iter().filter(move |other| other.action != action)
        };
        if let Some(&winner) = left.iter().find(|side| rivals(side).all(|rival| side.beats(rival))) {
            by_prefer.extend(rivals(winner).flat_map(|rival| winner.advantage(rival)));
            by_prefer.sort_unstable();
            by_prefer.dedup();
            left = vec![winner];
        }
        let action = if forbidden { Action::Error } else { left.first()?.action };
        let unresolved =
            if left.len() > 1 { left.iter().map(|side| side.action).collect::<Vec<_>>() } else { Vec::new() };
        Some(Decision { action, unresolved, by_precedence, by_prefer })
    }
}

/// The production of `item`, if a `#[prefer]` applies to the item.
fn preferred(grammar: &Grammar, items: &Items, item: ItemId) -> Option<ProductionId> {
    let id = items.production(item)?;
    let production = &grammar.productions[id];
    production.prefer?;
    // Before a form, the mark is on just some of the productions from one place. It then favours taking more:
    // not for ending the form, nor for starting a list.
    let mut siblings = grammar.productions_of(production.lhs).filter(|(_, other)| other.place == production.place);
    let is_on_form = siblings.any(|(_, other)| other.prefer.is_none());
    let starts_list = items.dot(item) == 0 && production.starts_with_lhs();
    let is_finished = items.next(item).is_none() && !production.rhs.is_empty();
    (!is_on_form || !(is_finished || starts_list)).then_some(id)
}

impl Items {
    /// The items of `closure` that are `own`, and those that predict them, directly or not.
    fn with_predictors(&self, closure: &[ItemId], own: &dyn Fn(ItemId) -> bool) -> Vec<ItemId> {
        let mut rules = RuleSet::new();
        let belongs = |item, rules: &RuleSet| {
            own(item) || matches!(self.next(item), Some(Symbol::Rule(rule)) if rules.contains(rule))
        };
        let mut grew = true;
        while std::mem::take(&mut grew) {
            // An item mostly comes after those that predict it, so few rounds are needed backwards.
            for &item in closure.iter().rev() {
                if let (Some(lhs), 0) = (self.lhs(item), self.dot(item))
                    && belongs(item, &rules)
                {
                    grew |= rules.insert(lhs);
                }
            }
        }
        closure.iter().copied().filter(|&item| belongs(item, &rules)).collect::<Vec<_>>()
    }
}

/// Decides every such cell. Returns those that stay conflicts, and those in which an action was ruled out.
pub(super) fn all(
    grammar: &Grammar,
    items: &Items,
    states: &mut IdVec<StateId, State>,
) -> (Vec<Conflict>, Vec<Resolved>) {
    let (mut conflicts, mut resolved) = (Vec::new(), Vec::new());
    for state in states.ids() {
        for candidates in Candidates::all(grammar, items, &states[state]) {
            let Decision { action, unresolved, by_precedence, by_prefer } =
                candidates.decide(&|_| true).expect("a disputed cell has candidates");
            let token = candidates.token;
            states[state].decided.push((token, action));
            if let Some(first) = unresolved.first() {
                let reductions = candidates.reductions.iter().filter(|side| unresolved.contains(&side.action));
                let reductions = reductions.filter_map(Side::production).collect::<Vec<_>>();
                conflicts.push(Conflict { state, token, shift: !matches!(first, Action::Reduce(_)), reductions });
            }
            if !by_precedence.is_empty() || !by_prefer.is_empty() {
                let reductions = candidates.reductions.iter().filter_map(Side::production).collect::<Vec<_>>();
                let shift = candidates.shift.is_some();
                resolved.push(Resolved { state, token, shift, reductions, action, by_precedence, by_prefer });
            }
        }
    }
    (conflicts, resolved)
}
