//! The types of rules that have none written.

use super::Lowering;
use super::item::{Alt, Item, ItemKind};
use super::types::{Use, unnameable};
use super::values::{extent, positions};
use crate::diagnostic::Diagnostic;
use crate::grammar::names::{camel_case, variant_for_token};
use crate::grammar::value::{Build, Derived, DerivedId, Field, Type, Values, Variant};
use crate::ids::RuleId;
use crate::notation::{Action, Attributes, Binding, Code, Matcher, Name};

impl Lowering<'_> {
    /// Before any type is computed, because a written one may name a derived one.
    pub(super) fn declare_derived(&mut self) {
        for written_in in self.grammar.rules.iter().map(|rule| rule.written_in) {
            let rule = &self.surface.rules[written_in];
            if !self.has_values || rule.ty.is_some() || self.derived.contains_key(&written_in) {
                continue;
            }
            let id = self.grammar.values.derived.push(Derived {
                name: camel_case(&rule.name.text),
                place: rule.name.place,
                docs: rule.attributes.docs.clone(),
                derives: rule.attributes.derive.clone().or_else(|| self.surface.header.derive.clone()),
                attributes: [&self.surface.header.passed[..], &rule.attributes.passed].concat(),
                has_spans: self.surface.header.spans && self.surface.part_of(rule.name.place).is_none()
                    || rule.attributes.spans.is_some(),
                parameters: rule.parameters.iter().map(|name| name.text.clone()).collect::<Vec<_>>(),
                is_struct: matches!(&rule.alternatives[..], [only] if !matches!(only.action, Some(Action::Variant(_)))),
                variants: Vec::new(),
                words: Default::default(),
            });
            self.derived.insert(written_in, id);
        }
    }

    /// How each alternative builds its value. Also defines the variants of `ty`.
    pub(super) fn derived_builds(&mut self, rule: RuleId, ty: DerivedId, alternatives: &[Alt]) -> Vec<Build> {
        let is_struct = self.grammar.values.derived[ty].is_struct;
        let (mut variants, mut builds) = (Vec::<Variant>::new(), Vec::new());
        for (position, alternative) in alternatives.iter().enumerate() {
            if alternative.block().is_some() && !is_struct {
                builds.push(self.rule_build(rule, alternative));
                continue;
            }
            let (fields, mut values) = self.fields(alternative);
            if !is_struct && alternative.action.is_none() && self.passes_through(&fields, ty) {
                builds.extend(values.pop());
                continue;
            }
            let name = self.variant_name(alternatives, position, &variants);
            let variant = self.new_variant(ty, name, alternative, fields, &mut values);
            let variant = self.add_variant(&mut variants, variant);
            builds.push(match alternative.block() {
                Some(_) => self.rule_build(rule, alternative),
                None => Build::Construct { ty, variant, fields: values },
            });
        }
        self.define(rule, ty, variants, alternatives);
        builds
    }

    /// With its span, if the type has them.
    pub(super) fn new_variant(
        &mut self,
        ty: DerivedId,
        name: String,
        alternative: &Alt,
        mut fields: Vec<Field>,
        values: &mut Vec<Build>,
    ) -> Variant {
        let (mut attributes, place) = (alternative.attributes.clone(), alternative.place);
        self.use_attributes(&attributes);
        fields.iter().for_each(|field| self.use_attributes(&field.attributes));
        let derived = &mut self.grammar.values.derived[ty];
        if derived.is_struct {
            // It has no variant, so what comes first is the first binding's, or else the type's.
            let own = std::mem::take(&mut attributes);
            match fields.first_mut().filter(|_| alternative.items[0].binding.is_some()) {
                Some(first) => merge(&mut first.attributes, own),
                None if derived.variants.is_empty() => {
                    derived.docs.extend(own.docs);
                    derived.attributes.extend(own.passed);
                }
                None => {}
            }
        }
        let named_span =
            fields.iter().find_map(|field| Some((field.name.as_ref().filter(|it| it.name.text == "span")?, &field.ty)));
        match named_span {
            _ if !derived.has_spans => {}
            Some((_, Type::Span)) => {}
            Some((binding, _)) => {
                let error =
                    Diagnostic::error(binding.name.place, "`#[spans]` needs the name `span` for a field of its own");
                self.errors.push(error.help("rename this binding"));
            }
            None => {
                let has_names = fields.iter().any(|field| field.name.is_some());
                let name = has_names.then(|| Binding { name: Name::new("span", place), mutable: false });
                fields.push(Field { name, attributes: Attributes::default(), ty: Type::Span });
                values.push(Build::Span(extent(&alternative.items, 0)));
            }
        }
        let name_place = if let Some(Action::Variant(name)) = &alternative.action { name.place } else { place };
        Variant { name, name_place, source: alternative.written(&self.grammar), attributes, fields, place }
    }

    /// Whether the only field has the type that is being defined.
    pub(super) fn passes_through(&self, fields: &[Field], ty: DerivedId) -> bool {
        let [only] = fields else { return false };
        matches!(self.grammar.values.resolve(only.ty.clone()), Type::Derived(found, arguments) if found == ty && is_identity(&arguments))
    }

    /// Every instance of a rule with parameters must come to the same definition.
    fn define(&mut self, rule: RuleId, ty: DerivedId, variants: Vec<Variant>, alternatives: &[Alt]) {
        let (values, rule) = (&self.grammar.values, &self.grammar.rules[rule]);
        let (derived, has_layers) = (&values.derived[ty], self.layers.values().any(|&layered| layered == ty));
        let agree = |(a, b): (&Variant, &Variant)| fields_agree(values, a, b);
        let title = if variants.is_empty() && !has_layers && alternatives.iter().any(|each| each.block().is_some()) {
            format!("`{}` has actions, but no type for them to build", rule.name)
        } else if derived.variants.is_empty() {
            self.grammar.values.derived[ty].variants = variants;
            return;
        } else if derived.variants.len() != variants.len() || !derived.variants.iter().zip(&variants).all(agree) {
            format!("the fields of `{}` differ from those that the rule has with other arguments", rule.name)
        } else {
            return;
        };
        let help = format!("write its type after its name, as in `{}: i64 ::= …`; `()` means no value", derived.name);
        self.errors.push(Diagnostic::error(rule.place, title).help(help));
    }

    /// The fields of an alternative, each with the index of its item.
    pub(super) fn field_items(&mut self, alternative: &Alt) -> Vec<(usize, Field)> {
        let has_names = alternative.items.iter().any(|item| item.binding.is_some());
        let mut fields = Vec::new();
        for (index, item) in alternative.items.iter().enumerate() {
            let how = Use::PLAIN.of(item);
            let ty = self.type_of(item, Use { generic: true, ..how });
            if if has_names { how.bound } else { ty != Type::None } {
                if ty.is_inferred() {
                    self.errors.push(unnameable(item));
                }
                fields.push((index, Field { name: item.binding.clone(), attributes: item.attributes.clone(), ty }));
            }
        }
        fields
    }

    /// The fields of an alternative, and their values.
    pub(super) fn fields(&mut self, alternative: &Alt) -> (Vec<Field>, Vec<Build>) {
        let (items, whole) = (Vec::from_iter(positions(&alternative.items, 0)), extent(&alternative.items, 0));
        let fields = self.field_items(alternative);
        let with_value = |(index, field): (usize, Field)| {
            let (item, range) = &items[index];
            (field, self.value(item, Use::PLAIN.of(item), range.start, &whole))
        };
        fields.into_iter().map(with_value).unzip()
    }

    /// The name after `=>`, or else that of the only symbol, or else `Alt1`, `Alt2` and so on.
    pub(super) fn variant_name(&self, alternatives: &[Alt], position: usize, earlier: &[Variant]) -> String {
        let given = |alternative: &Alt| match &alternative.action {
            Some(Action::Variant(name)) => Some(name.text.clone()),
            _ => None,
        };
        let is_free = |name: &String| {
            earlier.iter().all(|variant| variant.name != *name)
                && alternatives.iter().all(|a| given(a).as_ref() != Some(name))
        };
        let alternative = &alternatives[position];
        let symbols = alternative.items.iter().filter(|item| !matches!(item.kind, ItemKind::Span)).collect::<Vec<_>>();
        let natural = if let [only] = symbols[..] { self.name_after(only, alternative) } else { None };
        given(alternative).or(natural.filter(is_free)).unwrap_or_else(|| format!("Alt{}", position + 1))
    }

    fn name_after(&self, item: &Item, alternative: &Alt) -> Option<String> {
        match &item.kind {
            ItemKind::Rule(rule, _) => {
                Some(camel_case(&self.surface.rules[self.grammar.rules[*rule].written_in].name.text))
            }
            ItemKind::Literal(token) | ItemKind::Token(token) => match &self.grammar.tokens[*token] {
                token if token.declared || token.matcher.is_none() => {
                    variant_for_token(token.name.trim_matches(['"', '<', '>']))
                }
                token => match &token.matcher {
                    Some(Matcher::Literal(literal)) => variant_for_token(std::str::from_utf8(&literal.bytes).ok()?),
                    _ => None,
                },
            },
            ItemKind::Parameter(index, _) => {
                let is_owner =
                    |rule: &&crate::notation::Rule| rule.alternatives.iter().any(|a| a.place == alternative.place);
                Some(camel_case(&self.surface.rules.iter().find(is_owner)?.parameters[*index].text))
            }
            _ => None,
        }
    }

    /// Alternatives may share a variant, if they have the same fields.
    pub(super) fn add_variant(&mut self, variants: &mut Vec<Variant>, new: Variant) -> usize {
        let Some(index) = variants.iter().position(|variant| variant.name == new.name) else {
            variants.push(new);
            return variants.len() - 1;
        };
        let is_other_instance = variants[index].place == new.place;
        if fields_agree(&self.grammar.values, &variants[index], &new) {
            let known = &mut variants[index];
            known.source += &format!(" | {}", new.source);
            known.place = known.place.min(new.place);
            known.name_place = known.name_place.min(new.name_place);
            merge(&mut known.attributes, new.attributes);
            for (field, other) in known.fields.iter_mut().zip(new.fields) {
                merge(&mut field.attributes, other.attributes);
                // An alias says less about the type than what it stands for.
                if matches!(self.grammar.values.open(&field.ty), Type::Written(..)) {
                    field.ty = other.ty;
                }
            }
        } else if is_other_instance {
            let title = format!("the fields of the variant `{}` depend on the rule's arguments", new.name);
            let help = "pass arguments of the same types at each use of the rule, or build the value in a block";
            self.errors.push(Diagnostic::error(new.place, title).help(help));
        } else if self.surface.part_of(variants[index].place) != self.surface.part_of(new.place) {
            let error = Diagnostic::error(new.place, "this alternative does not have the fields of the imported type")
                .help("give it the same bindings in the same order, or build the value in a block");
            self.errors.push(error.related(variants[index].place, "the fields are defined here"));
        } else {
            let error =
                Diagnostic::error(new.place, format!("the variant `{}` is defined with different fields", new.name));
            let error = error.help("give this alternative a name of its own, or the same bindings in the same order");
            self.errors.push(error.related(variants[index].place, "it is first defined here"));
        }
        index
    }
}

/// Alternatives that share a variant may each repeat its attributes.
fn merge(known: &mut Attributes, new: Attributes) {
    if !new.docs.iter().all(|line| known.docs.contains(line)) {
        known.docs.extend(new.docs);
    }
    let is_new = |code: &Code| known.passed.iter().all(|other| other.text != code.text);
    let passed = Vec::from_iter(new.passed.into_iter().filter(is_new));
    known.passed.extend(passed);
    known.boxed = known.boxed.or(new.boxed);
}

fn is_identity(arguments: &[Type]) -> bool {
    arguments.iter().enumerate().all(|(index, argument)| *argument == Type::Parameter(index))
}

fn fields_agree(values: &Values, a: &Variant, b: &Variant) -> bool {
    let name = |field: &Field| field.name.as_ref().map(|binding| binding.name.text.clone());
    a.fields.len() == b.fields.len()
        && a.fields.iter().zip(&b.fields).all(|(a, b)| name(a) == name(b) && values.may_be_equal(&a.ty, &b.ty))
}
