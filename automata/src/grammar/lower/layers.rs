//! Layers: rules with a written type, which is a derived enum, that add variants to it.
//!
//! ```text
//! Expr       ::= left:Expr "+" right:Term => Add | Term ;
//! Term: Expr ::= left:Term "*" right:NUM  => Mul | NUM => Num ;
//! ```
//!
//! `Term` is a layer, so `Expr` has the variants `Add`, `Mul` and `Num`.

use super::Lowering;
use super::item::Alt;
use super::mistakes::no_variants;
use super::types::Use;
use crate::diagnostic::Diagnostic;
use crate::grammar::value::{Build, DerivedId, Type};
use crate::ids::RuleId;
use crate::notation::{Action, Name};

fn variant_name(alternative: &Alt) -> Option<&Name> {
    if let Some(Action::Variant(name)) = &alternative.action { Some(name) } else { None }
}

impl Lowering<'_> {
    pub(super) fn find_layers(&mut self) {
        for rule in self.instances.ids().filter(|_| self.has_values).collect::<Vec<_>>() {
            let alternatives = self.instances[rule].alternatives.clone();
            let rule_data = &self.grammar.rules[rule];
            if let Type::Derived(ty, _) = rule_data.ty
                && self.is_changed(rule, ty)
            {
                self.layers.insert(rule, ty);
                continue;
            }
            let Some(name) = alternatives.iter().find_map(variant_name) else { continue };
            if self.derived.contains_key(&rule_data.written_in) {
                continue;
            }
            match self.grammar.values.open(&rule_data.ty) {
                Type::Derived(ty, _) => {
                    self.layers.insert(rule, ty);
                    self.make_enum(ty, name);
                }
                _ => self.errors.push(no_variants(name)),
            }
        }
    }

    /// Whether an importer has changed the rule that derived the type. It then is a layer that can build any variant.
    fn is_changed(&self, rule: RuleId, ty: DerivedId) -> bool {
        let rule = &self.grammar.rules[rule];
        rule.place == self.grammar.values.derived[ty].place && !self.derived.contains_key(&rule.written_in)
    }

    /// The name of the variant that an alternative of a layer builds.
    fn variant_in_layer(&mut self, rule: RuleId, ty: DerivedId, alternative: &Alt) -> Option<String> {
        if alternative.action.is_some() || !self.is_changed(rule, ty) {
            return variant_name(alternative).map(|name| name.text.clone());
        }
        let fields = Vec::from_iter(self.field_items(alternative).into_iter().map(|(_, field)| field));
        let derived = &self.grammar.values.derived[ty];
        match derived.variants.iter().find(|variant| variant.place == alternative.place) {
            Some(variant) => Some(variant.name.clone()),
            None if self.passes_through(&fields, ty) => None,
            None if derived.is_struct => derived.variants.first().map(|only| only.name.clone()),
            None => Some(self.variant_name(std::slice::from_ref(alternative), 0, &[]))
                .filter(|name| name != "Alt1")
                .or(Some("__Unnamed".to_owned())),
        }
    }

    /// A rule of one alternative is a struct, unless that only hands on what a layer built.
    fn make_enum(&mut self, ty: DerivedId, variant: &Name) {
        let is_owner = |&rule: &RuleId| self.derived.get(&self.grammar.rules[rule].written_in) == Some(&ty);
        let owner = self.instances.ids().find(is_owner).expect("a derived type has a rule");
        let only = self.instances[owner].alternatives[0].clone();
        if !std::mem::take(&mut self.grammar.values.derived[ty].is_struct) || only.block().is_some() {
            return;
        }
        let fields = self.field_items(&only).into_iter().map(|(_, field)| field).collect::<Vec<_>>();
        if !self.passes_through(&fields, ty) {
            let name = &self.grammar.values.derived[ty].name;
            let error = Diagnostic::error(variant.place, format!("`{name}` is a struct, so it cannot have variants"));
            let help = format!("to make it an enum, end the alternative of `{name}` with `=> Name`");
            self.errors.push(error.help(help).related(only.place, "this is its only alternative"));
        }
    }

    /// Comes after the rules that define the types.
    pub(super) fn build_layers(&mut self) {
        for (rule, ty) in self.layers.clone() {
            let (alternatives, arguments) = (self.instances[rule].alternatives.clone(), self.field_arguments(rule));
            let mut builds = Vec::new();
            for alternative in alternatives.iter() {
                let Some(name) = self.variant_in_layer(rule, ty, alternative) else {
                    builds.push(self.rule_build(rule, alternative));
                    continue;
                };
                let (mut fields, mut values) = self.fields(alternative);
                fields.iter_mut().for_each(|field| field.ty = field.ty.instantiate(&arguments));
                let variant = self.new_variant(ty, name, alternative, fields, &mut values);
                let mut variants = self.grammar.values.derived[ty].variants.clone();
                let (derived, part) = (&self.grammar.values.derived[ty], self.surface.part_of(alternative.place));
                if self.surface.part_of(derived.place) != part && variants.iter().all(|it| it.name != variant.name) {
                    let title = format!("`{}` is imported, so it cannot get another variant", derived.name);
                    let error = Diagnostic::error(variant.name_place, title)
                        .help("build one of its variants, with `=> Name` or with an action");
                    self.errors.push(error.related(derived.place, "it is defined here"));
                }
                let variant = self.add_variant(&mut variants, variant);
                self.grammar.values.derived[ty].variants = variants;
                builds.push(Build::Construct { ty, variant, fields: values });
            }
            self.set_builds(rule, builds);
        }
    }

    /// What a layer's parameters are in its fields. In `Leaf<T>: Tree<T>`, `T` is the parameter of `Tree`.
    fn field_arguments(&mut self, rule: RuleId) -> Vec<Type> {
        let source = &self.surface.rules[self.grammar.rules[rule].written_in];
        let generic = source.parameters.iter().enumerate().map(|(at, name)| (name.text.clone(), Type::Parameter(at)));
        let written = self.surface.written_type(source.ty.as_ref().expect("a layer has a type"));
        let ty = self.grammar.values.open(&Type::written(written, &generic.collect::<Vec<_>>()));
        let arguments = self.instances[rule].arguments.clone();
        let mut argument = |index: usize| match ty.parts().iter().position(|&part| *part == Type::Parameter(index)) {
            Some(position) => Type::Parameter(position),
            None => self.type_of(&arguments[index], Use::BOUND),
        };
        (0..source.parameters.len()).map(&mut argument).collect()
    }
}
