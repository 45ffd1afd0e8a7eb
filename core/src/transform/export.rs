//! Writes the rewritten grammar back, with names for the new rules.

use super::Rewritten;
use super::work::{Choice, Symbol, Work, WorkRuleId};
use crate::ids::{Id, IdVec, Place};
use crate::notation::*;
use crate::set::IdSet;
use std::collections::{BTreeSet, HashMap, HashSet};

impl Work<'_> {
    /// Rules that the rewrite left unused go. With `prune`, so do those that were unused before.
    pub fn export(mut self, prune: bool) -> Rewritten {
        self.spread_changes();
        let old = self.surface;
        let entries = self.entries().into_iter().map(Id::index).collect::<Vec<_>>();
        let mut nodes = self.rules.ids().filter(|&rule| self.needs_name(rule)).collect::<Vec<_>>();
        let used = self.reachable(&entries, prune);
        nodes.retain(|&rule| self.is_users(rule) || used.contains(rule));
        nodes.sort_by_key(|&rule| self.rules[rule].owner);
        let names = self.names(&nodes);
        let mut rules = nodes.iter().map(|&rule| self.rule(rule, &names)).collect::<Vec<_>>();
        // An action in the middle of a yacc alternative counts the symbols before it, so it cannot move.
        let rewritten = self.rules.iter().flat_map(|rule| &rule.choices).filter(|choice| choice.original.is_none());
        let moved: IdSet<WorkRuleId> = rewritten.flat_map(Choice::rules).collect();
        for (_, rule) in nodes.iter().zip(&mut rules).filter(|(node, _)| moved.contains(**node)) {
            if rule.name.text.starts_with(MID_RULE_PREFIX) {
                rule.alternatives.iter_mut().for_each(|alternative| alternative.action = None);
            }
        }

        let mut roots = entries.iter().map(|&entry| old.rules[entry].name.text.as_str()).collect::<Vec<_>>();
        if !prune {
            let was_used = mentioned(&old.rules, roots.clone());
            roots.extend(old.rules.iter().map(|rule| rule.name.text.as_str()).filter(|name| !was_used.contains(*name)));
        }
        let is_used = mentioned(&rules, roots);
        let mut surface = Surface { rules: Vec::new(), ..old.clone() };
        let mut changed = Vec::new();
        for (node, rule) in nodes.into_iter().zip(rules).filter(|(_, rule)| is_used.contains(&rule.name.text)) {
            let mut parts = self.rules[node].choices.iter().flat_map(Choice::rules);
            if !self.is_users(node) || self.rules[node].changed || parts.any(|part| self.lost_form(part)) {
                changed.push(surface.rules.len());
            }
            surface.rules.push(rule);
        }
        let kept = actions(&surface);
        Rewritten { dropped: actions(old).difference(&kept).iter().collect(), surface, changed }
    }

    fn needs_name(&self, rule: WorkRuleId) -> bool {
        self.rules[rule].form.is_none() || self.rules[rule].changed
    }

    fn lost_form(&self, rule: WorkRuleId) -> bool {
        !self.is_users(rule) && self.rules[rule].changed
    }

    /// A form cannot be written as it was once a part of it has changed.
    fn spread_changes(&mut self) {
        let mut users: IdVec<WorkRuleId, Vec<WorkRuleId>> = IdVec::filled(Vec::new(), self.rules.len());
        for (id, rule) in self.rules.enumerate().filter(|&(id, _)| !self.is_users(id)) {
            rule.choices.iter().flat_map(Choice::rules).for_each(|part| users[part].push(id));
        }
        let mut pending = self.rules.ids().filter(|&rule| self.lost_form(rule)).collect::<Vec<_>>();
        while let Some(part) = pending.pop() {
            pending.extend(
                users[part].iter().copied().filter(|&user| !std::mem::replace(&mut self.rules[user].changed, true)),
            );
        }
    }

    /// Finds the new rules that are used, so that no name is spent on the others.
    fn reachable(&self, entries: &[usize], prune: bool) -> IdSet<WorkRuleId> {
        let mut reached = IdSet::new();
        let is_root = |rule: &WorkRuleId| self.is_users(*rule) && (!prune || entries.contains(&rule.index()));
        let mut pending = self.rules.ids().filter(is_root).map(|rule| (rule, true)).collect::<Vec<_>>();
        let mut seen = HashSet::new();
        while let Some((rule, is_written)) = pending.pop() {
            let is_written = self.is_users(rule) || (is_written && self.needs_name(rule));
            if seen.insert((rule, is_written)) {
                reached.extend(is_written.then_some(rule));
                pending.extend(self.rules[rule].choices.iter().flat_map(Choice::rules).map(|part| (part, is_written)));
            }
        }
        reached
    }

    fn names(&self, nodes: &[WorkRuleId]) -> HashMap<WorkRuleId, Name> {
        let surface = self.surface;
        // In Rust, `ExprTail` and `<expr-tail>` would name the same type.
        let key = |name: &str| match surface.notation {
            Notation::Rust => name.replace(['_', '-'], "").to_lowercase(),
            _ => name.to_owned(),
        };
        let mut taken: BTreeSet<String> = surface.rules.iter().map(|rule| key(&rule.name.text)).collect();
        taken.extend(surface.tokens.iter().map(|token| key(&token.name.written())));
        taken.extend(surface.levels.iter().flat_map(|level| &level.members).map(|member| key(&member.written())));
        taken.extend(self.tokens.iter().map(|token| key(&print::term(token, Notation::Rust))));
        let mut attempts = HashMap::new();
        let mut name = |rule: WorkRuleId| {
            let (owner, suffix) = (self.rules[rule].owner, self.rules[rule].suffix);
            let mut name = surface.rules[owner].name.clone();
            let attempt = attempts.entry((owner, suffix)).or_insert(0);
            while !self.is_users(rule) && !taken.insert(key(&name.text)) {
                *attempt += 1;
                name.text = derived_name(&surface.rules[owner].name, suffix, *attempt, surface.notation);
            }
            name
        };
        nodes.iter().map(|&rule| (rule, name(rule))).collect()
    }

    fn rule(&self, node: WorkRuleId, names: &HashMap<WorkRuleId, Name>) -> Rule {
        let owner = &self.surface.rules[self.rules[node].owner];
        let is_rust = self.surface.notation == Notation::Rust;
        let mut rule = if self.is_users(node) {
            owner.clone()
        } else {
            let unit = Code { text: "()".to_owned(), place: owner.name.place };
            Rule {
                attributes: Attributes::default(),
                public: false,
                name: names[&node].clone(),
                parameters: Vec::new(),
                ty: (is_rust && owner.ty.is_some()).then_some(unit),
                alternatives: Vec::new(),
            }
        };
        if rule.parameters.is_empty() {
            let needs_value = is_rust && rule.ty.as_ref().is_some_and(|ty| ty.text.replace(' ', "") != "()");
            let alternative = |choice| self.alternative(choice, owner, needs_value, names);
            rule.alternatives = self.rules[node].choices.iter().map(alternative).collect::<Vec<_>>();
            if is_rust && (self.rules[node].changed || !self.is_users(node)) {
                remove_repeats(&mut rule.alternatives, &self.surface.header, &mut Vec::new());
            }
        }
        rule
    }

    fn alternative(
        &self,
        choice: &Choice,
        owner: &Rule,
        needs_value: bool,
        names: &HashMap<WorkRuleId, Name>,
    ) -> Alternative {
        let term = |&symbol: &Symbol| match symbol {
            Symbol::Token(token) => self.tokens[token].clone(),
            Symbol::Rule(rule) => match (names.get(&rule), &self.rules[rule].form) {
                (None, Some(form)) => form.clone(),
                _ => Term::new(TermKind::Name { name: names[&rule].clone(), arguments: Vec::new() }, choice.place),
            },
        };
        if let Some(index) = choice.original {
            let mut original = owner.alternatives[index].clone();
            let has_block = matches!(original.action, Some(Action::Block(_)));
            let mut still_fits = true;
            let written = original.terms.iter_mut().filter(|term| !matches!(term.kind, TermKind::Span));
            for (written, symbol) in written.zip(&choice.symbols) {
                if matches!(symbol, Symbol::Rule(rule) if self.lost_form(*rule)) {
                    still_fits &= if has_block { written.binding.is_none() } else { !needs_value };
                    written.kind = term(symbol).kind;
                }
            }
            if still_fits {
                return original;
            }
        }
        Alternative {
            attributes: Default::default(),
            terms: choice.symbols.iter().map(term).collect::<Vec<_>>(),
            prec: choice.prec.clone(),
            prefer: choice.prefer,
            weight: choice.weight,
            effect: choice.has_effect.then(|| Code { text: "{ todo!() }".to_owned(), place: choice.place }),
            action: needs_value.then(|| Action::Block(Code { text: "{ todo!() }".to_owned(), place: choice.place })),
            place: choice.place,
        }
    }
}

/// `E'`, `ExprTail`, `<stmt-list-tail>` or `expr_tail`.
fn derived_name(base: &Name, suffix: &str, attempt: usize, notation: Notation) -> String {
    let number = if attempt > 1 { attempt.to_string() } else { String::new() };
    let (text, lower) = (&base.text, suffix.to_lowercase());
    match notation {
        Notation::Textbook if attempt <= 3 => text.clone() + &"'".repeat(attempt),
        Notation::Textbook => format!("{}_{attempt}", text.trim_end_matches('\'')),
        Notation::Rust if base.angled => format!("{text}-{lower}{number}"),
        Notation::Rust if text.starts_with(char::is_uppercase) => format!("{text}{suffix}{number}"),
        _ => format!("{}_{lower}{number}", text.replace(MID_RULE_PREFIX, "action")),
    }
}

/// The names that `roots` lead to.
fn mentioned(rules: &[Rule], roots: Vec<&str>) -> BTreeSet<String> {
    let by_name: HashMap<&str, &Rule> = rules.iter().map(|rule| (rule.name.text.as_str(), rule)).collect();
    let (mut found, mut pending) = (BTreeSet::new(), roots);
    while let Some(name) = pending.pop() {
        if let Some(rule) = by_name.get(name).filter(|_| found.insert(name.to_owned())) {
            for term in rule.all_terms() {
                if let TermKind::Name { name, .. } = &term.kind {
                    pending.push(&name.text);
                }
            }
        }
    }
    found
}

/// Where the actions and effects are, in groups too.
pub fn actions(surface: &Surface) -> IdSet<Place> {
    let actions = surface.rules.iter().flat_map(Rule::all_alternatives).filter_map(|each| each.action.as_ref());
    let place = |action: &Action| match action {
        Action::Block(code) => code.place,
        Action::Variant(name) => name.place,
    };
    let effects = surface.rules.iter().flat_map(Rule::all_alternatives).filter_map(|each| each.effect.as_ref());
    actions.map(place).chain(effects.map(|effect| effect.place)).collect()
}
