//! Paull's method: Aho, Lam, Sethi and Ullman, "Compilers", algorithm 4.19.
//!
//! It is only sure to work without empty alternatives and cycles. Where it fails, each symbol that can be empty at
//! the start of an alternative is split into "not empty" and "left out", on that cycle alone, and it runs again.
//!
//! So with `N -> n | ε`, the rule `S -> N S a | b` first becomes `S -> n S a | S a | b`, whose recursion is direct.

use super::Scope;
use super::facts::{Fact, Facts};
use super::work::{Choice, Symbol, Work, WorkRuleId};
use crate::diagnostic::Diagnostic;
use crate::graph::components;
use crate::ids::Id;
use std::collections::{BTreeSet, HashMap};

struct Remover<'w, 'a> {
    work: &'w mut Work<'a>,
    facts: Facts,
    /// For a rule that can be empty, the rule with its other sentences.
    nonempty: HashMap<WorkRuleId, WorkRuleId>,
    /// The rules whose entry in `nonempty` has no choices yet.
    pending: Vec<WorkRuleId>,
}

pub fn remove(work: &mut Work, scope: Scope) -> Result<(), Diagnostic> {
    let mut wanted: BTreeSet<WorkRuleId> = work.in_scope(scope).into_iter().collect();
    let first_new = work.rules.len();
    let mut remover = Remover { facts: work.facts()?, work, nonempty: HashMap::new(), pending: Vec::new() };
    loop {
        let is_wanted = |rule: &WorkRuleId| rule.index() >= first_new || wanted.contains(rule);
        let Some(cycle) = remover.cycles().into_iter().find(|cycle| cycle.iter().any(is_wanted)) else { return Ok(()) };
        wanted.extend(cycle.iter().copied());
        let unproductive = cycle.iter().copied().find(|&rule| !remover.facts[rule].productive);
        let is_done = remover.try_plainly(&cycle)?;
        if let Some(rule) = unproductive
            && (!is_done || cycle.iter().any(|&rule| remover.work.rules[rule].choices.is_empty()))
        {
            return Err(remover.work.derives_nothing(rule).help("give it another alternative, or reduce the grammar"));
        }
        if !is_done {
            let mut choices = cycle.iter().flat_map(|&rule| &remover.work.rules[rule].choices);
            if choices.all(|choice| remover.starts_non_nullable(choice)) {
                remover.paull(&cycle, true)?;
            } else {
                remover.uncover(&cycle)?;
            }
        }
        remover.facts = remover.work.facts()?;
    }
}

impl Remover<'_, '_> {
    /// The groups of rules that can start with each other.
    fn cycles(&self) -> Vec<Vec<WorkRuleId>> {
        let starts = |choices: &[Choice]| {
            let symbols = choices.iter().flat_map(|choice| self.facts.leading(&choice.symbols));
            symbols
                .filter_map(|symbol| if let Symbol::Rule(rule) = symbol { Some(rule.0) } else { None })
                .collect::<Vec<_>>()
        };
        let edges = self.work.rules.iter().map(|rule| starts(&rule.choices)).collect::<Vec<_>>();
        let found = components(&edges);
        let groups = found.order.chunk_by(|&a, &b| found.of[a as usize] == found.of[b as usize]);
        let cycles = groups.filter(|group| group.len() > 1 || edges[group[0] as usize].contains(&group[0]));
        cycles
            .map(|group| group.iter().copied().map(WorkRuleId).collect::<BTreeSet<_>>().into_iter().collect::<Vec<_>>())
            .collect::<Vec<_>>()
    }

    fn starts_non_nullable(&self, choice: &Choice) -> bool {
        choice.symbols.first().is_some_and(|&first| !self.facts.of(first).nullable)
    }

    fn add(&mut self, beside: WorkRuleId, suffix: &'static str, nullable: bool) -> WorkRuleId {
        self.facts.0.push(Fact { productive: true, nullable, has_text: true });
        self.work.add_beside(beside, suffix)
    }

    /// Does as a textbook would, and takes it back if left recursion remains.
    fn try_plainly(&mut self, cycle: &[WorkRuleId]) -> Result<bool, Diagnostic> {
        let count = self.work.rules.len();
        let rules = &self.work.rules;
        let before = cycle.iter().map(|&rule| (rules[rule].choices.clone(), rules[rule].changed)).collect::<Vec<_>>();
        self.paull(cycle, false)?;
        if !self.cycles().iter().flatten().any(|rule| rule.index() >= count || cycle.binary_search(rule).is_ok()) {
            return Ok(true);
        }
        self.work.rules = std::mem::take(&mut self.work.rules).into_vec().into_iter().take(count).collect();
        self.facts.0 = self.facts.0.iter().copied().take(count).collect();
        for (&rule, (choices, changed)) in cycle.iter().zip(before) {
            (self.work.rules[rule].choices, self.work.rules[rule].changed) = (choices, changed);
        }
        Ok(false)
    }

    fn paull(&mut self, cycle: &[WorkRuleId], split_tails: bool) -> Result<(), Diagnostic> {
        for (index, &rule) in cycle.iter().enumerate() {
            let mut from = WorkRuleId(0);
            while let Some(earlier) = self.first_among(rule, &cycle[..index], from) {
                self.substitute(rule, earlier)?;
                from = WorkRuleId(earlier.0 + 1);
            }
            self.remove_direct(rule, split_tails)?;
        }
        self.fill_pending()
    }

    /// The least of `rules`, from `from` on, that an alternative of `rule` starts with.
    fn first_among(&self, rule: WorkRuleId, rules: &[WorkRuleId], from: WorkRuleId) -> Option<WorkRuleId> {
        let choices = self.work.rules[rule].choices.iter();
        let firsts = choices.filter_map(|choice| choice.rules().next().filter(|&first| choice.starts_with(first)));
        firsts.filter(|first| *first >= from && rules.binary_search(first).is_ok()).min()
    }

    fn substitute(&mut self, rule: WorkRuleId, earlier: WorkRuleId) -> Result<(), Diagnostic> {
        let mut choices = Vec::new();
        for choice in self.work.rules[rule].choices.clone() {
            match choice.starts_with(earlier) {
                true => choices.extend(self.work.expanded(rule, &choice, 0, earlier)?),
                false => choices.push(choice),
            }
        }
        self.work.replace(rule, choices)
    }

    /// `A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`.
    fn remove_direct(&mut self, rule: WorkRuleId, split_tails: bool) -> Result<(), Diagnostic> {
        let choices = self.work.rules[rule].choices.iter().cloned();
        let (recursive, others): (Vec<_>, Vec<_>) = choices.partition(|choice| choice.starts_with(rule));
        if recursive.is_empty() {
            return Ok(());
        }
        let mut tails = Vec::new();
        for tail in recursive.iter().map(|choice| choice.with(&[&choice.symbols[1..]])) {
            if tail.symbols.is_empty() || (split_tails && self.facts.nullable(&tail.symbols)) {
                tails.extend(self.split(rule, &tail)?);
            } else {
                tails.push(tail);
            }
        }
        if tails.is_empty() {
            return self.work.replace(rule, others);
        }
        let tail = self.add(rule, "Tail", true);
        let then_tail = |choice: &Choice| choice.with(&[&choice.symbols, &[Symbol::Rule(tail)]]);
        let empty = Choice::new(Vec::new(), recursive[0].place);
        self.work.replace(tail, tails.iter().map(then_tail).chain([empty]).collect::<Vec<_>>())?;
        self.work.replace(rule, others.iter().map(then_tail).collect::<Vec<_>>())
    }

    /// Makes every alternative on the cycle start with a symbol that cannot be empty.
    fn uncover(&mut self, cycle: &[WorkRuleId]) -> Result<(), Diagnostic> {
        let (nullable, non_nullable): (Vec<WorkRuleId>, Vec<WorkRuleId>) =
            cycle.iter().partition(|&&rule| self.facts[rule].nullable);
        let rests =
            nullable.iter().map(|&rule| self.facts[rule].has_text.then(|| self.nonempty(rule))).collect::<Vec<_>>();
        for rule in non_nullable {
            let choices = self.split_all(rule)?;
            self.work.replace(rule, choices)?;
        }
        self.fill_pending()?;
        for (rule, rest) in nullable.into_iter().zip(rests) {
            let symbols = rest.map(|rest| vec![Symbol::Rule(rest)]).into_iter().chain([Vec::new()]);
            let place = self.work.place(rule);
            self.work.replace(rule, symbols.map(|symbols| Choice::new(symbols, place)).collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn nonempty(&mut self, rule: WorkRuleId) -> WorkRuleId {
        if !self.nonempty.contains_key(&rule) {
            let rest = self.add(rule, "Some", false);
            self.nonempty.insert(rule, rest);
            self.pending.push(rule);
        }
        self.nonempty[&rule]
    }

    fn fill_pending(&mut self) -> Result<(), Diagnostic> {
        while let Some(rule) = self.pending.pop() {
            let choices =
                self.split_all(rule)?.iter().map(|choice| choice.with(&[&choice.symbols])).collect::<Vec<_>>();
            self.work.replace(self.nonempty[&rule], choices)?;
        }
        Ok(())
    }

    fn split_all(&mut self, rule: WorkRuleId) -> Result<Vec<Choice>, Diagnostic> {
        let mut choices = Vec::new();
        for choice in self.work.rules[rule].choices.clone() {
            choices.extend(self.split(rule, &choice)?);
        }
        Ok(choices)
    }

    /// Choices with the sentences of `choice` but ε, none of which starts with a symbol that can be empty.
    fn split(&mut self, rule: WorkRuleId, choice: &Choice) -> Result<Vec<Choice>, Diagnostic> {
        if !self.facts.productive(&choice.symbols) {
            return Ok(Vec::new());
        }
        if self.starts_non_nullable(choice) {
            return Ok(vec![choice.clone()]);
        }
        let mut choices = Vec::new();
        for (at, &symbol) in self.facts.leading(&choice.symbols).iter().enumerate() {
            let start = match symbol {
                Symbol::Rule(first) if !self.facts[first].has_text => continue,
                Symbol::Rule(first) if self.facts[first].nullable => self.nonempty_start(first),
                _ => vec![symbol],
            };
            self.work.spend(rule, choice.symbols.len())?;
            choices.push(choice.with(&[&start, &choice.symbols[at + 1..]]));
        }
        Ok(choices)
    }

    /// For `N -> n | ε` this is `n`, which reads better than a new rule.
    fn nonempty_start(&mut self, rule: WorkRuleId) -> Vec<Symbol> {
        let mut filled = self.work.rules[rule].choices.iter().filter(|choice| !choice.symbols.is_empty());
        match (filled.next(), filled.next()) {
            (Some(only), None) if self.starts_non_nullable(only) => only.symbols.clone(),
            _ => vec![Symbol::Rule(self.nonempty(rule))],
        }
    }
}
