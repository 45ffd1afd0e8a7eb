//! What a grammar with errors still declares, so that its callers bring no errors of their own.

use crate::module::Items;
use crate::scope::Scope;
use crate::{derived, entries};
use sentential_core::grammar::names::camel_case;
use sentential_core::grammar::value::Written;
use sentential_core::grammar::{Lists, lower};
use std::collections::BTreeSet;

pub fn items(scope: &Scope, is_complete: bool) -> Items {
    let bodies = || std::array::from_fn(|_| code!(::core::unreachable!()));
    if let Some(grammar) = is_complete.then(|| lower(scope.surface, Lists::LeftRecursive).ok()).flatten() {
        let mut tokens = derived::definitions(scope, &grammar.values);
        for (index, &rule) in grammar.entries.iter().enumerate() {
            tokens.extend(entries::functions(
                scope,
                index,
                &scope.ty(&grammar.rules[rule].ty, &grammar.values, &[]),
                bodies(),
            ));
        }
        return Items {
            tokens,
            types: grammar.values.derived.ids().map(|id| scope.derived_name(&grammar.values, id)).collect(),
        };
    }

    // The derived types are not known. After the failure of a macro in it, rustc says nothing of a module's missing names.
    let untyped = scope.surface.rules.iter().filter(|rule| rule.ty.is_none());
    let names: BTreeSet<String> = untyped.map(|rule| camel_case(&rule.name.text)).collect();
    let types: Vec<_> = names.iter().map(crate::scope::local).collect();
    let mut tokens = code!(#(pub type #types = ();)*);
    for (index, rule) in scope.surface.entries().enumerate() {
        let ty = rule.ty.as_ref().filter(|_| rule.parameters.is_empty());
        let ty = ty.map_or_else(|| code!(()), |ty| scope.written(&Written(ty.clone())));
        tokens.extend(entries::functions(scope, index, &ty, bodies()));
    }
    Items { tokens, types }
}
