//! The type of each form.

use super::Lowering;
use super::item::{Alt, Item, ItemKind};
use crate::diagnostic::Diagnostic;
use crate::grammar::value::Type;
use crate::ids::RuleId;

/// How a form's value is asked for.
#[derive(Clone, Copy, PartialEq)]
pub struct Use {
    /// A binding gives a value even to a form that has none by itself.
    pub bound: bool,
    /// In a derived type's definition, a rule's parameters stay parameters.
    pub generic: bool,
}

impl Use {
    pub const PLAIN: Use = Use { bound: false, generic: false };
    pub const BOUND: Use = Use { bound: true, generic: false };

    /// The same use, but bound just if `item` has a binding.
    pub fn of(self, item: &Item) -> Use {
        Use { bound: item.binding.is_some(), ..self }
    }
}

impl Lowering<'_> {
    pub(super) fn type_of_instance(&mut self, rule: RuleId) -> Type {
        let arguments = self.instances[rule].arguments.clone();
        let ty = self.type_of_rule(rule, &arguments, Use::BOUND);
        if let Some(argument) = arguments.iter().find(|_| ty.is_inferred()) {
            self.errors.push(unnameable(argument));
        }
        ty
    }

    fn type_of_rule(&mut self, rule: RuleId, arguments: &[Item], how: Use) -> Type {
        let written_in = self.grammar.rules[rule].written_in;
        let source = &self.surface.rules[written_in];
        let how = Use { bound: true, ..how };
        match source.ty.as_ref().map(|ty| self.surface.written_type(ty)) {
            _ if !self.has_values => Type::None,
            Some(ty) if ty.is_unit() => Type::None,
            Some(ty) => {
                let named = source.parameters.iter().zip(arguments).filter(|(name, _)| ty.names.contains(&name.text));
                let parameters =
                    named.map(|(name, argument)| (name.text.clone(), self.type_of(argument, how))).collect::<Vec<_>>();
                let ty = Type::written(ty, &parameters);
                // A field keeps the type as it was written, until `boxing` has seen it.
                if how.generic { ty } else { self.grammar.values.resolve(ty) }
            }
            None => {
                let arguments = arguments.iter().map(|argument| self.type_of(argument, how)).collect::<Vec<_>>();
                Type::Derived(self.derived[&written_in], arguments)
            }
        }
    }

    /// The type of the item's value; [`Type::None`] if it has none.
    pub(super) fn type_of(&mut self, item: &Item, how: Use) -> Type {
        let bare = |ty: Type| if ty == Type::None && how.bound && item.is_only_literals() { Type::Text } else { ty };
        match &item.kind {
            ItemKind::Literal(_) => bare(Type::None),
            ItemKind::Token(token) => self.grammar.tokens[*token].ty.clone(),
            ItemKind::Rule(rule, arguments) => self.type_of_rule(*rule, arguments, how),
            ItemKind::Parameter(index, argument) => match self.type_of(argument, Use { generic: false, ..how }) {
                Type::None if !how.bound => Type::None,
                _ if how.generic => Type::Parameter(*index),
                ty => ty,
            },
            ItemKind::Span => Type::Span,
            ItemKind::Sequence(items) => bare(self.type_of_sequence(items, how)),
            ItemKind::Choice(alternatives) => bare(self.type_of_choice(item, alternatives, how)),
            ItemKind::Optional(inner, _) => self.wrapped(Type::Option, inner, how),
            ItemKind::Repeat(repeat) => self.wrapped(Type::List, &repeat.item, how),
        }
    }

    fn wrapped(&mut self, wrap: fn(Box<Type>) -> Type, inner: &Item, how: Use) -> Type {
        match self.type_of(inner, how) {
            Type::None if !how.bound => Type::None,
            ty => wrap(Box::new(ty)),
        }
    }

    /// The type of the item as one of a sequence's values, if it is one.
    pub(super) fn value_in_sequence(&mut self, item: &Item, how: Use) -> Option<Type> {
        Some(self.type_of(item, how.of(item))).filter(|ty| *ty != Type::None)
    }

    /// The type of the only value among `items`, or a tuple of several.
    pub(super) fn type_of_sequence(&mut self, items: &[Item], how: Use) -> Type {
        let mut values = items.iter().filter_map(|item| self.value_in_sequence(item, how)).collect::<Vec<_>>();
        if values.len() > 1 { Type::Tuple(values) } else { values.pop().unwrap_or(Type::None) }
    }

    /// The type of the first alternative with a value; an empty alternative makes it optional.
    fn type_of_choice(&mut self, item: &Item, alternatives: &[Alt], how: Use) -> Type {
        if alternatives.iter().any(|alternative| alternative.block().is_some()) {
            let next = self.inferred.len();
            return Type::Inferred(*self.inferred.entry(item.key(&self.grammar)).or_insert(next));
        }
        let mut types = alternatives.iter().map(|alternative| self.type_of_sequence(&alternative.items, how));
        match types.find(|ty| *ty != Type::None) {
            Some(ty) if alternatives.iter().any(|alternative| alternative.items.is_empty()) => {
                Type::Option(Box::new(ty))
            }
            ty => ty.unwrap_or(Type::None),
        }
    }

    pub(super) fn is_text(&self, ty: &Type) -> bool {
        self.grammar.values.open(ty) == Type::Text
    }

    /// A type, as a message names it.
    pub(super) fn describe(&self, ty: &Type) -> String {
        match ty {
            Type::None => "()".to_owned(),
            Type::Text => (if self.surface.header.bytes { "&[u8]" } else { "&str" }).to_owned(),
            Type::Span => "Span".to_owned(),
            Type::Error => "ParseError".to_owned(),
            Type::Written(written, _) => written.0.code.text.clone(),
            Type::Derived(derived, _) => self.grammar.values.derived[*derived].name.clone(),
            Type::Option(inner) => format!("Option<{}>", self.describe(inner)),
            Type::List(inner) => format!("Vec<{}>", self.describe(inner)),
            Type::Boxed(inner) | Type::Box(inner) => self.describe(inner),
            Type::Tuple(parts) => {
                format!("({})", parts.iter().map(|part| self.describe(part)).collect::<Vec<_>>().join(", "))
            }
            Type::Parameter(_) | Type::Inferred(_) => "_".to_owned(),
        }
    }
}

/// The error for a group with actions where a type must be written out.
pub fn unnameable(item: &Item) -> Diagnostic {
    Diagnostic::error(item.place, "cannot name the type of a group with actions")
        .help("make it a rule of its own, with a type")
}
