//! Turns alternatives into productions, and EBNF forms into helper rules.

use super::Lowering;
use super::item::{Alt, Item, ItemKind, Repeat};
use crate::grammar::value::{Build, Type};
use crate::grammar::{Effect, Lists, Production, Rule, RuleKind, Symbol};
use crate::ids::{Place, RuleId};

/// A symbol, the place where it was written, and its `#[help]`.
type Written = (Symbol, Place, Option<String>);
type Symbols = Vec<Written>;

impl Lowering<'_> {
    /// Makes the productions of a written rule, and the helpers that they need.
    pub(super) fn user_rule(&mut self, rule: RuleId) {
        let alternatives = self.instances[rule].alternatives.clone();
        let owner = self.grammar.rules[rule].written_in;
        self.bodies[rule] =
            alternatives.iter().map(|alternative| self.alternative(rule, alternative, owner)).collect::<Vec<_>>();
        if self.has_values && !self.layers.contains_key(&rule) {
            let builds = match self.derived.get(&owner) {
                Some(&derived) => self.derived_builds(rule, derived, &alternatives),
                None => alternatives.iter().map(|alternative| self.rule_build(rule, alternative)).collect::<Vec<_>>(),
            };
            self.set_builds(rule, builds);
        }
    }

    pub(super) fn set_builds(&mut self, rule: RuleId, builds: Vec<Build>) {
        for (production, build) in self.bodies[rule].iter_mut().zip(builds) {
            production.build = build;
        }
    }

    fn alternative(&mut self, lhs: RuleId, alternative: &Alt, owner: usize) -> Production {
        let symbols = alternative.items.iter().flat_map(|item| self.symbols(item, owner)).collect::<Vec<_>>();
        let mut production = self.production(lhs, symbols, alternative.prefer, alternative.place);
        production.weight = alternative.weight;
        production.effect = alternative.effect.clone().map(|code| {
            let (mut bindings, mut start) = (Vec::new(), 0);
            for item in &alternative.items {
                // `name:_` stands for the whole alternative.
                let range =
                    if let ItemKind::Span = item.kind { 0..production.rhs.len() } else { start..start + item.width() };
                bindings.extend(item.binding.as_ref().map(|binding| (binding.name.text.clone(), range)));
                start += item.width();
            }
            Effect { code, bindings }
        });
        if let Some((level, place)) = alternative.prec {
            (production.level, production.prec) = (level, Some(place));
        }
        production
    }

    fn production(&self, lhs: RuleId, symbols: Symbols, prefer: Option<Place>, place: Place) -> Production {
        let (rhs, rhs_places, helps): (Vec<_>, _, Vec<_>) = symbols.into_iter().collect();
        let helps = helps.into_iter().enumerate().filter_map(|(position, help)| Some((position, help?))).collect();
        let level = self.grammar.level_of_last_token(&rhs);
        Production {
            lhs,
            rhs,
            rhs_places,
            level,
            prec: None,
            prefer,
            helps,
            weight: 0,
            effect: None,
            place,
            build: Build::Nothing,
        }
    }

    fn symbols(&mut self, item: &Item, owner: usize) -> Symbols {
        let one = |symbol| vec![(symbol, item.place, None)];
        let mut symbols = match &item.kind {
            ItemKind::Literal(token) | ItemKind::Token(token) => one(Symbol::Token(*token)),
            ItemKind::Rule(rule, _) => one(Symbol::Rule(*rule)),
            ItemKind::Parameter(_, argument) => {
                self.symbols(argument, owner).into_iter().map(|(symbol, _, help)| (symbol, item.place, help)).collect()
            }
            ItemKind::Span => Vec::new(),
            ItemKind::Sequence(items) => items.iter().flat_map(|item| self.symbols(item, owner)).collect(),
            ItemKind::Choice(_) | ItemKind::Optional(..) | ItemKind::Repeat(_) => {
                one(Symbol::Rule(self.helper(item, owner)))
            }
        };
        if let Some((.., help @ None)) = symbols.first_mut() {
            help.clone_from(&item.attributes.help);
        }
        symbols
    }

    /// The rule for a form that has already been lowered.
    pub(super) fn known_helper(&self, item: &Item) -> RuleId {
        self.by_key[&item.key(&self.grammar)]
    }

    /// A helper is numbered after the helpers inside it, and rustc infers their types in that order.
    fn helper(&mut self, item: &Item, owner: usize) -> RuleId {
        if let Some(&known) = self.by_key.get(&item.key(&self.grammar)) {
            return known;
        }
        match &item.kind {
            ItemKind::Choice(alternatives) => {
                let mut body =
                    alternatives.iter().map(|alt| self.alternative(RuleId(0), alt, owner)).collect::<Vec<_>>();
                let rule = self.add_helper(item, RuleKind::Group, owner);
                body.iter_mut().for_each(|production| production.lhs = rule);
                self.bodies[rule] = body;
                self.with_actions.extend(
                    alternatives
                        .iter()
                        .filter(|alt| alt.block().or(alt.effect.as_ref()).is_some())
                        .map(|alt| alt.place),
                );
                if self.has_values {
                    // Actions run even where nothing takes the group's value.
                    let builds =
                        alternatives.iter().map(|alternative| self.group_action(item, alternative)).collect::<Vec<_>>();
                    self.set_builds(rule, builds);
                }
                rule
            }
            ItemKind::Optional(inner, prefer) => {
                let symbols = self.symbols(inner, owner);
                // The remainder of a right-recursive `X+ %% S` is inside itself, so it may have got its rule just now.
                let known = self.by_key.get(&item.key(&self.grammar)).copied();
                known.unwrap_or_else(|| self.optional(item, symbols, *prefer, owner))
            }
            ItemKind::Repeat(repeat) if self.lists == Lists::RightRecursive => {
                self.right_recursive(item, repeat, owner)
            }
            ItemKind::Repeat(repeat) => self.left_recursive(item, repeat, owner),
            _ => unreachable!("only these forms need a helper"),
        }
    }

    fn add_helper(&mut self, item: &Item, kind: RuleKind, owner: usize) -> RuleId {
        let rule = self.grammar.rules.push(Rule {
            name: item.written(&self.grammar),
            display: None,
            kind,
            is_transparent: false,
            written_in: owner,
            productions: Vec::new(),
            allow: Vec::new(),
            ty: Type::None,
            place: item.place,
        });
        self.bodies.push(Vec::new());
        self.by_key.insert(item.key(&self.grammar), rule);
        rule
    }

    fn add(&mut self, rule: RuleId, parts: &[&[Written]], prefer: Option<Place>) {
        let production = self.production(rule, parts.concat(), prefer, self.grammar.rules[rule].place);
        self.bodies[rule].push(production);
    }

    /// Taking it comes first, which is the order in which `backtrack` tries.
    fn optional(&mut self, item: &Item, symbols: Symbols, prefer: Option<Place>, owner: usize) -> RuleId {
        let rule = self.add_helper(item, RuleKind::Optional, owner);
        self.add(rule, &[&symbols], prefer);
        self.add(rule, &[], None);
        rule
    }

    fn left_recursive(&mut self, item: &Item, repeat: &Repeat, owner: usize) -> RuleId {
        let separator = repeat.separator.as_ref().map_or(Vec::new(), |separator| self.symbols(separator, owner));
        let Some(inner) = self.list_inside(item, repeat) else {
            let element = self.symbols(&repeat.item, owner);
            let rule = self.add_helper(item, RuleKind::List, owner);
            self.add(rule, &[&[(Symbol::Rule(rule), item.place, None)], &separator, &element], repeat.prefer);
            self.add(rule, &[if repeat.at_least_one { &element } else { &[] }], None);
            return rule;
        };
        let list = self.symbols(&inner, owner);
        if !repeat.at_least_one {
            return self.optional(item, list, repeat.prefer, owner);
        }
        let rule = self.add_helper(item, RuleKind::TrailingList, owner);
        self.add(rule, &[&list, &separator], repeat.prefer);
        self.add(rule, &[&list], None);
        rule
    }

    /// The simpler list that this one wraps: `X*` wraps `X+`, and `X+ %% S` wraps `X+ % S`.
    pub(super) fn list_inside(&self, item: &Item, repeat: &Repeat) -> Option<Item> {
        let inner = match repeat {
            Repeat { at_least_one: false, separator: None, .. } if self.lists == Lists::EmptyFirst => return None,
            Repeat { at_least_one: false, .. } => Repeat { at_least_one: true, ..repeat.clone() },
            Repeat { trailing: true, .. } => Repeat { trailing: false, ..repeat.clone() },
            _ => return None,
        };
        Some(item.with(ItemKind::Repeat(Box::new(inner))))
    }

    fn right_recursive(&mut self, item: &Item, repeat: &Repeat, owner: usize) -> RuleId {
        let element = self.symbols(&repeat.item, owner);
        let list = |changed: Repeat| item.with(ItemKind::Repeat(Box::new(changed)));
        let Some(separator) = &repeat.separator else {
            let more = repeat
                .at_least_one
                .then(|| self.symbols(&list(Repeat { at_least_one: false, ..repeat.clone() }), owner));
            let rule = self.add_helper(item, RuleKind::List, owner);
            match more {
                Some(more) => self.add(rule, &[&element, &more], None),
                None => {
                    self.add(rule, &[&element, &[(Symbol::Rule(rule), item.place, None)]], repeat.prefer);
                    self.add(rule, &[], None);
                }
            }
            return rule;
        };
        let any_number = list(Repeat { at_least_one: false, ..repeat.clone() });
        let after_separator = if repeat.trailing { any_number } else { repeat.item.clone() };
        let step = item.with(ItemKind::Sequence(vec![separator.clone(), after_separator]));
        let more = match repeat.trailing {
            true => item.with(ItemKind::Optional(Box::new(step), repeat.prefer)),
            false => list(Repeat { item: step, at_least_one: false, separator: None, ..repeat.clone() }),
        };
        // With a trailing separator the list is inside its own remainder, so it needs its number first.
        let rule = self.add_helper(item, RuleKind::List, owner);
        let more = self.symbols(&more, owner);
        self.add(rule, &[&element, &more], repeat.prefer.filter(|_| !repeat.at_least_one));
        if !repeat.at_least_one {
            self.add(rule, &[], None);
        }
        rule
    }
}
