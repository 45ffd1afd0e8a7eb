//! Multiplies a helper rule out into the productions that use it.

use super::value::Build;
use super::{Grammar, Production, Rule, Symbol, last_token};
use crate::ids::{IdVec, LevelId, ProductionId, RuleId};
use crate::set::RuleSet;

/// One alternative becomes at most this many productions.
const MAX_PRODUCTIONS_PER_ALTERNATIVE: usize = 256;

impl Grammar {
    /// The grammar with `helper` replaced by its alternatives wherever it is used. Rules and productions are
    /// renumbered. `None` if it is recursive or has actions or effects, whose order would change, or past the size limit.
    pub fn inline_helper(&self, helper: RuleId) -> Option<Grammar> {
        let symbol = Symbol::Rule(helper);
        let can_inline = |production: &Production| {
            !production.rhs.contains(&symbol) && !production.has_action() && production.effect.is_none()
        };
        if !self.rules[helper].is_helper() || !self.productions_of(helper).all(|(_, production)| can_inline(production))
        {
            return None;
        }
        let mut bodies = self.bodies();
        for body in bodies.iter_mut() {
            let (mut done, mut pending) = (Vec::<Production>::new(), std::mem::take(body));
            pending.reverse();
            while let Some(production) = pending.pop() {
                let Some(position) = production.rhs.iter().position(|&used| used == symbol) else {
                    done.push(production);
                    continue;
                };
                let siblings = done.iter().chain(&pending).filter(|other| other.place == production.place).count();
                if siblings + self.rules[helper].productions.len() > MAX_PRODUCTIONS_PER_ALTERNATIVE {
                    return None;
                }
                let alternatives = self.rules[helper].productions.iter().rev();
                pending.extend(alternatives.map(|&id| self.substitute(&production, position, &self.productions[id])));
            }
            *body = done;
        }
        let mut grammar = self.clone();
        grammar.set_bodies(bodies);
        Some(grammar)
    }

    /// `outer`, with the symbols of `inner` in place of the one at `position`.
    pub(super) fn substitute(&self, outer: &Production, position: usize, inner: &Production) -> Production {
        let mut production = outer.clone();
        production.rhs = [&outer.rhs[..position], &inner.rhs, &outer.rhs[position + 1..]].concat();
        production.rhs_places =
            [&outer.rhs_places[..position], &inner.rhs_places, &outer.rhs_places[position + 1..]].concat();
        let boundary = |at: usize| if at > position { at + inner.rhs.len() - 1 } else { at };
        let value = inner.build.map(&|at| Build::Symbol(position + at), &|at| position + at);
        let symbol = |at| if at == position { value.clone() } else { Build::Symbol(boundary(at)) };
        production.build = outer.build.map(&symbol, &boundary);
        production.prefer = outer.prefer.or(inner.prefer);
        let kept = outer.helps.iter().filter(|(at, _)| *at != position || !inner.rhs.is_empty());
        production.helps = Vec::from_iter(inner.helps.iter().map(|(at, text)| (position + at, text.clone())));
        production.helps.extend(kept.map(|(at, text)| (boundary(*at), text.clone())));
        for (_, range) in production.effect.iter_mut().flat_map(|effect| &mut effect.bindings) {
            *range = boundary(range.start)..boundary(range.end);
        }
        production.weight = outer.weight.saturating_add(inner.weight);
        if outer.prec.is_none() {
            let is_last = last_token(&outer.rhs[position..]).is_none();
            (production.prec, production.level) = match inner.prec {
                Some(prec) if is_last => (Some(prec), inner.level),
                _ => (None, self.level_of_last_token(&production.rhs)),
            };
        }
        production
    }

    /// The level that a production with these symbols has without `#[prec]`.
    pub(super) fn level_of_last_token(&self, symbols: &[Symbol]) -> Option<LevelId> {
        self.tokens[last_token(symbols)?].level
    }

    /// Each rule's productions.
    pub(super) fn bodies(&self) -> IdVec<RuleId, Vec<Production>> {
        self.rules
            .ids()
            .map(|rule| self.productions_of(rule).map(|(_, production)| production.clone()).collect::<Vec<_>>())
            .collect()
    }

    /// Replaces every rule's productions, and drops the helpers that no longer have a user.
    pub(super) fn set_bodies(&mut self, bodies: IdVec<RuleId, Vec<Production>>) {
        let mut pending = self.rules.ids().filter(|&rule| !self.rules[rule].is_helper()).collect::<Vec<_>>();
        let mut kept: RuleSet = pending.iter().copied().collect();
        while let Some(rule) = pending.pop() {
            for &symbol in bodies[rule].iter().flat_map(|production| &production.rhs) {
                if let Symbol::Rule(used) = symbol
                    && kept.insert(used)
                {
                    pending.push(used);
                }
            }
        }
        let mut rules = IdVec::<RuleId, Rule>::new();
        let mut renumbered = IdVec::filled(RuleId(0), self.rules.len());
        for (old, rule) in self.rules.ids().zip(std::mem::take(&mut self.rules).into_vec()) {
            if kept.contains(old) {
                renumbered[old] = rules.push(Rule { productions: Vec::new(), ..rule });
            }
        }
        let mut productions = IdVec::<ProductionId, Production>::new();
        for (old, body) in bodies.ids().zip(bodies.into_vec()).filter(|&(old, _)| kept.contains(old)) {
            for mut production in body {
                production.lhs = renumbered[old];
                for symbol in &mut production.rhs {
                    if let Symbol::Rule(rule) = symbol {
                        *rule = renumbered[*rule];
                    }
                }
                rules[renumbered[old]].productions.push(productions.push(production));
            }
        }
        self.entries.iter_mut().for_each(|entry| *entry = renumbered[*entry]);
        (self.rules, self.productions) = (rules, productions);
    }
}
