//! Under `#[arena]`: the check that nothing in the arena needs dropping.

use crate::scope::Scope;
use proc_macro2::TokenStream;
use quote::quote_spanned;
use sentential_core::grammar::Grammar;
use sentential_core::grammar::value::{DerivedId, Type};
use sentential_core::notation::rust::ParameterKind;
use sentential_core::set::IdSet;
use std::collections::BTreeSet;

/// The arena, which is the first of the header's arguments.
pub fn argument() -> TokenStream {
    code!(arguments.0)
}

/// An assertion for each written type whose values go to the arena, so that the error points at the type to change.
pub fn checks(scope: &Scope, grammar: &Grammar) -> TokenStream {
    let Some(attribute) = scope.surface.header.arena else { return code!() };
    let (lifetimes, others): (Vec<_>, Vec<_>) =
        scope.module.generics.iter().partition(|parameter| parameter.kind == ParameterKind::Lifetime);
    let lifetimes = lifetimes.iter().map(|each| &each.name).filter(|name| name.to_string() != "'input");
    let lifetimes = crate::user_code::quiet(code!(#(#lifetimes,)*));
    let check = |ty: Type| {
        let (place, name, help) = match &ty {
            // The runtime checks a generic type, once it is known.
            Type::Written(written, _) if others.iter().any(|each| written.0.names.contains(&each.name.to_string())) => {
                return None;
            }
            Type::Written(written, _) => (
                written.0.code.place,
                written.0.code.text.as_str(),
                "use a type that borrows, such as `&str` or `&[T]`; an action can fill one with `arena.alloc_str(…)` or \
                 `arena.alloc_slice_copy(…)`",
            ),
            _ => (attribute, "ParseError", "keep only the place of the `error`, with `error span:_`"),
        };
        let message =
            format!("`{name}` needs dropping, but `#[arena]` puts it in the arena, which drops nothing: {help}");
        let (ty, failure) = (scope.ty(&ty, &grammar.values, &[]), code!(::core::panic!("{}", #message)));
        let failure = failure.into_iter().map(|mut token| {
            token.set_span(scope.blame(place));
            token
        });
        let failure = quote_spanned!(scope.blame(place)=> #(#failure)*);
        Some(code! {
            const _: () = {
                const fn needs_drop<'input, #lifetimes>() -> ::core::primitive::bool { ::core::mem::needs_drop::<#ty>() }
                if needs_drop() { #failure }
            };
        })
    };
    held_types(grammar).into_iter().filter_map(check).collect()
}

/// The written types, and `error`, that are part of a list's item or of a boxed field.
fn held_types(Grammar { rules, values, .. }: &Grammar) -> BTreeSet<Type> {
    let mut pending = Vec::new();
    for rule in rules.iter() {
        match &rule.ty {
            Type::List(item) => pending.push((**item).clone()),
            Type::Derived(id, arguments) => {
                let mut fields = Vec::from_iter(values.derived[*id].fields().map(|field| &field.ty));
                while let Some(ty) = fields.pop() {
                    match ty {
                        Type::Boxed(inner) | Type::Box(inner) => pending.push(inner.instantiate(arguments)),
                        _ => fields.extend(ty.parts()),
                    }
                }
            }
            _ => {}
        }
    }
    let (mut held, mut entered) = (BTreeSet::new(), IdSet::<DerivedId>::new());
    while let Some(ty) = pending.pop() {
        match values.open(&ty) {
            Type::Derived(id, arguments) => {
                let derived = &values.derived[id];
                let used = arguments.into_iter().enumerate().filter(|&(index, _)| derived.uses_parameter(index));
                pending.extend(used.map(|(_, argument)| argument));
                if entered.insert(id) {
                    pending.extend(derived.fields().map(|field| field.ty.clone()));
                }
            }
            open @ (Type::Option(_) | Type::Tuple(_)) => pending.extend(open.parts().into_iter().cloned()),
            open @ (Type::Written(..) | Type::Error) if !open.any(&|part| matches!(part, Type::Parameter(_))) => {
                held.insert(open);
            }
            _ => {}
        }
    }
    held
}
