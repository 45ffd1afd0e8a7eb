//! What a grammar with errors still declares, so that its callers bring no errors of their own.

use crate::diagnostics::Error;
use crate::module::{self, Items};
use crate::scope::{Scope, local};
use crate::{derived, entries};
use proc_macro2::TokenStream;
use sentential_core::grammar::names::{camel_case, snake_case};
use sentential_core::grammar::{Grammar, Lists, lower};
use std::collections::BTreeSet;

/// `is_complete` says that the whole grammar could be read.
pub fn module(scope: &Scope, is_complete: bool, errors: &[Error]) -> TokenStream {
    match is_complete.then(|| lower(scope.surface, Lists::LeftRecursive)) {
        Some(Ok(grammar)) => module::wrap(scope, TokenStream::new(), signatures(scope, &grammar)),
        _ => module::declare(scope, TokenStream::new(), unknown(scope, errors)),
    }
}

fn signatures(scope: &Scope, grammar: &Grammar) -> Items {
    let Grammar { values, rules, .. } = grammar;
    let mut tokens = derived::definitions(scope, values);
    for (index, &rule) in grammar.entries.iter().enumerate() {
        let bodies = std::array::from_fn(|_| code!(::core::unreachable!()));
        tokens.extend(entries::functions(scope, index, &scope.ty(&rules[rule].ty, values, &[]), bodies));
    }
    Items { tokens, types: values.derived.ids().map(|id| scope.derived_name(values, id)).collect() }
}

/// rustc says nothing of the missing names of a module with a `compile_error!` in it, nor of any use of such a name.
/// It prints equal errors once, so the first can be repeated here.
fn unknown(scope: &Scope, errors: &[Error]) -> TokenStream {
    let repeated = errors.first().map(Error::to_compile_error);
    // A glob import brings only the names that are declared.
    let rules = scope.surface.rules.iter();
    let types = rules.filter(|rule| rule.ty.is_none()).map(|rule| camel_case(&rule.name.text));
    let names: BTreeSet<_> = types.chain(scope.surface.entries().map(|rule| snake_case(&rule.name.text))).collect();
    let names = names.iter().map(local);
    code!(#repeated #(pub use self::__missing as #names;)*)
}
