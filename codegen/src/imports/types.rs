//! The types of an exported grammar, for its importers.

use super::{Exporter, alias};
use crate::scope::{Scope, local};
use crate::{build, derived, user_code, written};
use proc_macro2::{Ident, TokenStream, TokenTree};
use sentential_core::grammar::Grammar;
use sentential_core::grammar::value::{Derived, Type, Values, Variant};
use sentential_core::notation::rust::{Parameter, ParameterKind, Part, is_punct, words};
use sentential_core::notation::{Name, WrittenType};
use std::collections::BTreeSet;

fn offer(derived: &Derived) -> String {
    format!("type {}", derived.name)
}

/// The part that defines the type. That of a rule with parameters is left to the first grammar that uses the rule.
pub fn owner<'a>(scope: &Scope<'a>, derived: &Derived) -> Option<&'a Part> {
    scope.surface.part_of(derived.place)?;
    scope.module.parts.iter().find(|part| part.offers.contains(&offer(derived)))
}

fn constructor(derived: &Derived, variant: &Variant) -> Ident {
    local(format!("__new_{}_{}", derived.name, variant.name.trim_start_matches("r#")))
}

/// Builds a value of an imported type.
pub fn construct(scope: &Scope, derived: &Derived, variant: &Variant, fields: &[TokenStream]) -> TokenStream {
    let (owner, name) = (owner(scope, derived).map(alias), constructor(derived, variant));
    let arena = scope.module.arena.then(crate::arena::argument).into_iter();
    code!(#owner::#name(#((#arena,),)* #(#fields),*))
}

/// The alias for an imported type, where `parameters` are what those of its rule stand for.
pub fn imported(
    scope: &Scope,
    ty: &WrittenType,
    values: &Values,
    parameters: &[(&str, TokenStream)],
) -> Option<TokenStream> {
    let exporter = Exporter::of(scope, ty.code.place).filter(|exporter| exporter.part.is_some())?;
    let Alias { name, generics, own, .. } =
        Alias::new(scope, exporter, ty, values, &mut parameters.iter().map(|it| it.0));
    let own = own.iter().filter_map(|name| parameters.iter().find(|it| it.0 == *name)).map(|(_, ty)| ty);
    let (path, generics) = (exporter.path(), generics.iter().map(|(name, _)| name));
    Some(code!(#path::#name<#(#generics,)* #(#own),*>))
}

struct Alias<'a> {
    name: Ident,
    /// The name and the declaration of each of the header's generics that the type uses.
    generics: Vec<(TokenStream, TokenStream)>,
    /// The parameters of its rule that it uses.
    own: Vec<&'a str>,
    ty: TokenStream,
}

impl<'a> Alias<'a> {
    fn new(
        scope: &Scope,
        exporter: Exporter,
        ty: &WrittenType,
        values: &Values,
        parameters: &mut dyn Iterator<Item = &'a str>,
    ) -> Self {
        let parameters = parameters.filter(|name| ty.names.contains(*name)).map(|name| (name, local(name)));
        let parameters = Vec::from_iter(parameters.map(|(text, name)| (text, code!(#name))));
        let complete = written::spell_out(scope, ty, values, &parameters);
        // The `T` of `other::T` is not a use of a parameter.
        let first_names = user_code::rewrite(complete.clone(), &mut |at| match at.rest {
            [a, b, TokenTree::Ident(_), ..] if is_punct(a, ':') && is_punct(b, ':') => Some((code!(), 3)),
            _ => None,
        });
        let used = words(first_names);
        let mut generics = Vec::from_iter(used.contains("'input").then(|| (code!('input), code!('input))));
        for Parameter { kind, name, declaration } in &exporter.module.generics {
            if name.to_string() != "'input" && used.contains(&name.to_string()) {
                let declaration = if *kind == ParameterKind::Lifetime { name } else { declaration };
                generics.push((name.clone(), scope.quiet(scope.own(declaration.clone()))));
            }
        }
        let own = parameters.into_iter().map(|(name, _)| name).filter(|name| used.contains(*name)).collect();
        Alias { name: local(exporter.name("__Type", ty.code.place)), generics, own, ty: complete }
    }
}

pub fn items(scope: &Scope, Grammar { values, .. }: &Grammar, offers: &mut BTreeSet<String>) -> TokenStream {
    let (surface, mut items) = (scope.surface, TokenStream::new());
    for (id, derived) in values.derived.enumerate().filter(|(_, derived)| scope.defines(derived)) {
        offers.insert(offer(derived));
        let (name, parameters) = (scope.derived_name(values, id), derived::parameters(derived));
        items.extend(code!(pub use super::#name;));
        let ty = Type::Derived(id, (0..parameters.len()).map(Type::Parameter).collect());
        let (ty, generics) = (scope.ty(&ty, values, &parameters), derived::generics(scope, values, id));
        for variant in derived.variants.iter().filter(|_| !scope.is_for_editor) {
            let (mut inputs, mut fields) = (Vec::new(), Vec::new());
            for (index, field) in variant.fields.iter().enumerate() {
                let (value, ty) = (build::value_of(index), scope.ty(&unboxed(&field.ty), values, &parameters));
                let (member, boxed) =
                    (derived::member(scope, variant, index), build::boxed(values, code!(#value), &field.ty));
                inputs.push(code!(#value: #ty));
                fields.push(code!(#member: #boxed));
            }
            let lifetime = derived.words.contains("'input").then(|| code!('input));
            let arena = values.has_arena.then(|| code!(arguments: (&#lifetime __rt::Arena,),));
            let (function, path) =
                (constructor(derived, variant), derived::path(scope, derived, variant, code!(#name)));
            items.extend(
                code!(#[inline] pub fn #function #generics(#arena #(#inputs),*) -> #ty { #path { #(#fields),* } }),
            );
        }
    }
    let of_rules = surface.rules.iter().filter_map(|rule| Some((rule.ty.as_ref()?, &rule.parameters[..])));
    let others = surface.tokens.iter().flat_map(|token| &token.ty).chain(surface.header.states.iter().map(|it| &it.ty));
    let all = of_rules.chain(others.map(|ty| (ty, &[] as &[Name])));
    let mut pending = Vec::from_iter(all.map(|(ty, parameters)| (surface.written_type(ty), parameters)));
    let mut places = BTreeSet::new();
    while let Some((ty, parameters)) = pending.pop() {
        let own = Exporter::of(scope, ty.code.place).filter(|it| it.part.is_none() && ty.origin == it.first_place);
        let Some(exporter) = own.filter(|_| places.insert(ty.code.place)) else { continue };
        pending.extend(ty.parts.iter().map(|part| (part.clone(), parameters)));
        let names = &mut parameters.iter().map(|name| name.text.as_str());
        let Alias { name, generics, own, ty } = Alias::new(scope, exporter, &ty, values, names);
        let (generics, own) = (generics.iter().map(|(_, declaration)| declaration), own.into_iter().map(local));
        items.extend(code!(pub type #name<#(#generics,)* #(#own),*> = #ty;));
    }
    items
}

fn unboxed(ty: &Type) -> Type {
    match ty {
        Type::Boxed(inner) | Type::Box(inner) => unboxed(inner),
        _ => ty.map(&mut unboxed),
    }
}
