//! Resolves names, and makes an instance of a rule with parameters for each list of arguments.

use super::declarations::{TokenKey, known_mistake};
use super::item::{Alt, Item, ItemKind, Repeat};
use super::{Instance, Lowering};
use crate::diagnostic::Diagnostic;
use crate::grammar::value::Type;
use crate::grammar::{Rule, RuleKind};
use crate::ids::{Id, Place, RuleId, TokenId};
use crate::notation::{Alternative, Literal, Name, Term, TermKind};

const MAX_INSTANCES: usize = 2000;
/// In symbols and groups. This also bounds how deeply an argument nests.
const MAX_ARGUMENT_SIZE: usize = 100;

type Resolved<T> = Result<T, Box<Diagnostic>>;

/// The rule whose body is being resolved.
struct Scope<'a> {
    parameters: &'a [Name],
    arguments: &'a [Item],
}

impl Lowering<'_> {
    pub(super) fn resolve(&mut self) -> Resolved<()> {
        let surface = self.surface;
        self.grammar.tokens = Vec::from(self.declarations.built_in_tokens()).into();
        for index in (0..surface.rules.len()).filter(|&index| surface.rules[index].parameters.is_empty()) {
            self.instance(index, Vec::new());
        }
        for entry in surface.entries() {
            let rule = self.instance(self.declarations.rules[entry.name.text.as_str()], Vec::new());
            self.grammar.entries.push(rule);
        }
        let mut next = 0;
        while next < self.instances.len() {
            let id = RuleId::new(next);
            let rule = &surface.rules[self.grammar.rules[id].written_in];
            let scope = Scope { parameters: &rule.parameters, arguments: &self.instances[id].arguments.clone() };
            self.instances[id].alternatives = self.resolve_alternatives(&rule.alternatives, &scope)?.into();
            next += 1;
        }
        for index in 0..surface.tokens.len() {
            self.declared_token(index);
        }
        Ok(())
    }

    fn instance(&mut self, written_in: usize, arguments: Vec<Item>) -> RuleId {
        let each =
            |print: fn(&Item, &_) -> String| arguments.iter().map(|a| print(a, &self.grammar)).collect::<Vec<_>>();
        let key = format!("{written_in}<{}>", each(Item::key_as_part).join(","));
        if let Some(&known) = self.by_key.get(&key) {
            return known;
        }
        let rule = &self.surface.rules[written_in];
        let mut name = rule.name.written();
        if !arguments.is_empty() {
            name += &format!("<{}>", each(Item::written).join(", "));
        }
        let id = self.grammar.rules.push(Rule {
            name,
            display: rule.attributes.display.clone(),
            kind: RuleKind::User,
            is_transparent: rule.attributes.transparent || self.surface.header.transparent,
            written_in,
            productions: Vec::new(),
            allow: rule.attributes.allow.clone(),
            ty: Type::None,
            place: rule.name.place,
        });
        self.bodies.push(Vec::new());
        self.instances.push(Instance { arguments, alternatives: [].into() });
        self.by_key.insert(key, id);
        id
    }

    fn resolve_alternatives(&mut self, alternatives: &[Alternative], scope: &Scope) -> Resolved<Vec<Alt>> {
        let mut resolved = Vec::new();
        for alternative in alternatives {
            let items = self.resolve_terms(&alternative.terms, scope)?;
            let prec = alternative.prec.as_ref().map(|prec| (self.declarations.level(prec), prec.place()));
            let Alternative { prefer, place, .. } = *alternative;
            let weight = alternative.weight.map_or(0, |(weight, _)| weight);
            resolved.push(Alt {
                attributes: alternative.attributes.clone(),
                items,
                prec,
                prefer,
                weight,
                effect: alternative.effect.clone(),
                action: alternative.action.clone(),
                place,
            });
        }
        Ok(resolved)
    }

    fn resolve_terms(&mut self, terms: &[Term], scope: &Scope) -> Resolved<Vec<Item>> {
        terms.iter().map(|term| self.resolve_term(term, scope)).collect()
    }

    fn resolve_term(&mut self, term: &Term, scope: &Scope) -> Resolved<Item> {
        let kind = match &term.kind {
            TermKind::Literal(literal) => ItemKind::Literal(self.literal_token(literal)),
            TermKind::Error => ItemKind::Token(self.mark_used(TokenId::ERROR)),
            TermKind::Span => ItemKind::Span,
            TermKind::Name { name, arguments } => self.resolve_name(name, arguments, term.place, scope)?,
            TermKind::Group(alternatives) => {
                let mut alternatives = self.resolve_alternatives(alternatives, scope)?;
                match &mut alternatives[..] {
                    [Alt { items, prec: None, prefer: None, weight: 0, effect: None, action: None, .. }] => {
                        match &mut items[..] {
                            [only] if only.binding.is_none() && only.attributes.help.is_none() => {
                                std::mem::replace(&mut only.kind, ItemKind::Span)
                            }
                            _ => ItemKind::Sequence(std::mem::take(items)),
                        }
                    }
                    _ => ItemKind::Choice(alternatives),
                }
            }
            TermKind::Optional { item, prefer } => {
                ItemKind::Optional(Box::new(self.resolve_term(item, scope)?), *prefer)
            }
            TermKind::Repeat { item, at_least_one, separator, prefer } => ItemKind::Repeat(Box::new(Repeat {
                item: self.resolve_term(item, scope)?,
                at_least_one: *at_least_one,
                separator: separator.as_ref().map(|separator| self.resolve_term(&separator.term, scope)).transpose()?,
                trailing: separator.as_ref().is_some_and(|separator| separator.trailing),
                prefer: *prefer,
            })),
        };
        let token = if let ItemKind::Literal(token) | ItemKind::Token(token) = kind {
            Some(&self.grammar.tokens[token])
        } else {
            None
        };
        if let Some(token) = token.filter(|token| token.error.is_some()) {
            return Err(Box::new(known_mistake(token.name.clone(), term.place)));
        }
        Ok(Item { attributes: term.attributes.clone(), kind, binding: term.binding.clone(), place: term.place })
    }

    fn resolve_name(&mut self, name: &Name, arguments: &[Term], place: Place, scope: &Scope) -> Resolved<ItemKind> {
        if let Some(index) = scope.parameters.iter().position(|parameter| parameter.text == name.text) {
            return Ok(ItemKind::Parameter(index, Box::new(scope.arguments[index].clone())));
        }
        if let Some(&index) = self.declarations.tokens.get(name.text.as_str()) {
            let token = self.declared_token(index);
            return Ok(ItemKind::Token(self.mark_used(token)));
        }
        let arguments = self.resolve_terms(arguments, scope)?;
        let passed = arguments.iter().map(Item::without_parameters).collect::<Vec<_>>();
        let too_many = self.instances.len() > self.surface.rules.len() + MAX_INSTANCES;
        if !passed.is_empty() && (too_many || passed.iter().any(|argument| argument.size() > MAX_ARGUMENT_SIZE)) {
            let name = name.written();
            let error = Diagnostic::error(place, format!("the expansion of `{name}` never ends, or is too large"));
            return Err(Box::new(
                error
                    .note(format!("`{name}` is copied for each list of arguments, and each copy asks for a new one"))
                    .note(format!(
                        "the limits are {MAX_INSTANCES} copies, and {MAX_ARGUMENT_SIZE} symbols in an argument"
                    ))
                    .help("where a rule uses itself, pass its parameters on unchanged"),
            ));
        }
        Ok(ItemKind::Rule(self.instance(self.declarations.rules[name.text.as_str()], passed), arguments))
    }

    fn literal_token(&mut self, literal: &Literal) -> TokenId {
        let token = match self.declarations.literal_key(literal) {
            TokenKey::Declared(index) => self.declared_token(index),
            key => match self.declarations.ids.get(&key) {
                Some(&token) => token,
                None => {
                    let token = self.grammar.tokens.push(self.declarations.literal_token(&key, literal));
                    self.declarations.ids.insert(key, token);
                    token
                }
            },
        };
        self.mark_used(token)
    }

    fn declared_token(&mut self, index: usize) -> TokenId {
        let key = TokenKey::Declared(index);
        self.declarations.ids.get(&key).copied().unwrap_or_else(|| {
            let token = self.grammar.tokens.push(self.declarations.declared_token(index));
            self.declarations.ids.insert(key, token);
            token
        })
    }

    fn mark_used(&mut self, token: TokenId) -> TokenId {
        self.grammar.tokens[token].used = true;
        token
    }
}
