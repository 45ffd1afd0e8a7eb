//! The types of rules that have none written.

use super::Lowering;
use super::node::{Alt, Item, Node};
use super::types::{Use, unnameable};
use super::values::{extent, positions};
use crate::diagnostic::Diagnostic;
use crate::grammar::names::{camel_case, variant_for_token};
use crate::grammar::value::{Build, Derived, DerivedId, Field, Type, Variant};
use crate::ids::RuleId;
use crate::notation::{Action, Matcher};

impl Lowering<'_> {
    pub(super) fn declare_derived(&mut self, written_in: usize) -> DerivedId {
        let rule = &self.surface.rules[written_in];
        *self.derived.entry(written_in).or_insert_with(|| {
            self.grammar.values.derived.push(Derived {
                name: camel_case(&rule.name.text),
                place: rule.name.place,
                docs: rule.attributes.docs.clone(),
                derives: rule.attributes.derive.clone().or_else(|| self.surface.header.derive.clone()),
                parameters: rule.parameters.iter().map(|name| name.text.clone()).collect::<Vec<_>>(),
                is_struct: matches!(&rule.alternatives[..], [only] if !matches!(only.action, Some(Action::Variant(_)))),
                variants: Vec::new(),
                words: Default::default(),
            })
        })
    }

    pub(super) fn derived_builds(&mut self, rule: RuleId, ty: DerivedId, alternatives: &[Alt]) -> Vec<Build> {
        let is_struct = self.grammar.values.derived[ty].is_struct;
        let (mut variants, mut builds) = (Vec::<Variant>::new(), Vec::new());
        for (position, alternative) in alternatives.iter().enumerate() {
            if alternative.block().is_some() && !is_struct {
                builds.push(self.rule_build(rule, alternative));
                continue;
            }
            let (fields, mut values) = self.fields(alternative);
            let is_own = |field: &Field| matches!(&field.ty, Type::Derived(found, arguments) if *found == ty && is_identity(arguments));
            if !is_struct && alternative.action.is_none() && matches!(&fields[..], [only] if is_own(only)) {
                builds.extend(values.pop());
                continue;
            }
            let name = self.variant_name(alternatives, position, &variants);
            let source = alternative.written(&self.grammar);
            let variant = self.add_variant(&mut variants, Variant { name, source, fields, place: alternative.place });
            builds.push(match alternative.block() {
                Some(_) => self.rule_build(rule, alternative),
                None => Build::Construct { ty, variant, fields: values },
            });
        }
        self.define(rule, ty, variants, alternatives);
        builds
    }

    /// Every instance of a rule with parameters must come to the same definition.
    fn define(&mut self, rule: RuleId, ty: DerivedId, variants: Vec<Variant>, alternatives: &[Alt]) {
        let (derived, rule) = (&mut self.grammar.values.derived[ty], &self.grammar.rules[rule]);
        let title = if variants.is_empty() && alternatives.iter().any(|alternative| alternative.block().is_some()) {
            format!("`{}` has actions, but no type for them to build", rule.name)
        } else if derived.variants.is_empty() {
            derived.variants = variants;
            return;
        } else if derived.variants.len() != variants.len() || !derived.variants.iter().zip(&variants).all(same_fields) {
            format!("`{}` needs other fields than the rule has with its other arguments", rule.name)
        } else {
            return;
        };
        let help = format!("write its type after its name, as in `{}: i64 ::= …`; `()` means no value", derived.name);
        self.errors.push(Diagnostic::error(rule.place, title).help(help));
    }

    fn fields(&mut self, alternative: &Alt) -> (Vec<Field>, Vec<Build>) {
        let has_names = alternative.items.iter().any(|item| item.binding.is_some());
        let (mut fields, mut values, whole) = (Vec::new(), Vec::new(), extent(&alternative.items, 0));
        for (item, range) in positions(&alternative.items, 0) {
            let how = Use::PLAIN.of(item);
            let ty = self.type_of(item, Use { generic: true, ..how });
            if if has_names { how.bound } else { ty != Type::None } {
                if ty.is_inferred() {
                    self.errors.push(unnameable(item));
                }
                values.push(self.value(item, how, range.start, &whole));
                fields.push(Field { name: item.binding.clone(), ty });
            }
        }
        (fields, values)
    }

    fn variant_name(&self, alternatives: &[Alt], position: usize, earlier: &[Variant]) -> String {
        let given = |alternative: &Alt| match &alternative.action {
            Some(Action::Variant(name)) => Some(name.text.clone()),
            _ => None,
        };
        let is_free = |name: &String| {
            earlier.iter().all(|variant| variant.name != *name)
                && alternatives.iter().all(|a| given(a).as_ref() != Some(name))
        };
        let alternative = &alternatives[position];
        let symbols = alternative.items.iter().filter(|item| !matches!(item.node, Node::Span)).collect::<Vec<_>>();
        let natural = if let [only] = symbols[..] { self.name_after(only, alternative) } else { None };
        given(alternative).or(natural.filter(is_free)).unwrap_or_else(|| format!("Alt{}", position + 1))
    }

    fn name_after(&self, item: &Item, alternative: &Alt) -> Option<String> {
        match &item.node {
            Node::Rule(rule, _) => {
                Some(camel_case(&self.surface.rules[self.grammar.rules[*rule].written_in].name.text))
            }
            Node::Literal(token) | Node::Token(token) => match &self.grammar.tokens[*token] {
                token if token.declared || token.matcher.is_none() => {
                    variant_for_token(token.name.trim_matches(['"', '<', '>']))
                }
                token => match &token.matcher {
                    Some(Matcher::Literal(literal)) => variant_for_token(std::str::from_utf8(&literal.bytes).ok()?),
                    _ => None,
                },
            },
            Node::Parameter(index, _) => {
                let is_owner =
                    |rule: &&crate::notation::Rule| rule.alternatives.iter().any(|a| a.place == alternative.place);
                Some(camel_case(&self.surface.rules.iter().find(is_owner)?.parameters[*index].text))
            }
            _ => None,
        }
    }

    /// Alternatives may share a variant, if they have the same fields.
    fn add_variant(&mut self, variants: &mut Vec<Variant>, new: Variant) -> usize {
        let Some(index) = variants.iter().position(|variant| variant.name == new.name) else {
            variants.push(new);
            return variants.len() - 1;
        };
        if same_fields((&variants[index], &new)) {
            variants[index].source += &format!(" | {}", new.source);
        } else {
            let error = Diagnostic::error(new.place, format!("the variant `{}` has other fields here", new.name));
            let error = error.help("give this alternative a name of its own, or the same bindings in the same order");
            self.errors.push(error.related(variants[index].place, "…than it has here"));
        }
        index
    }
}

fn is_identity(arguments: &[Type]) -> bool {
    arguments.iter().enumerate().all(|(index, argument)| *argument == Type::Parameter(index))
}

fn same_fields((a, b): (&Variant, &Variant)) -> bool {
    let shape = |field: &Field| (field.name.as_ref().map(|binding| binding.name.text.clone()), field.ty.clone());
    a.fields.iter().map(shape).eq(b.fields.iter().map(shape))
}
