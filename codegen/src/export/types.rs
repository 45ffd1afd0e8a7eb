//! The types of an exported grammar, for its importers.

use crate::imports::{Exporter, constructor, is_own, offer};
use crate::scope::{Scope, local};
use crate::written::Alias;
use crate::{build, derived};
use proc_macro2::TokenStream;
use sentential_core::grammar::Grammar;
use sentential_core::grammar::value::Type;
use sentential_core::notation::Name;
use std::collections::BTreeSet;

pub fn items(scope: &Scope, Grammar { values, .. }: &Grammar, offers: &mut BTreeSet<String>) -> TokenStream {
    let (surface, mut items) = (scope.surface, TokenStream::new());
    for (id, derived) in values.derived.enumerate().filter(|(_, derived)| is_own(scope, derived)) {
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
