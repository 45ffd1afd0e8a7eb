//! What a grammar with errors still declares, so that its callers bring no errors of their own.

use crate::module::{self, Items};
use crate::scope::{Scope, local};
use crate::{derived, entries, user_code};
use proc_macro2::{Ident, TokenStream, TokenTree};
use sentential_core::grammar::names::{camel_case, snake_case};
use sentential_core::grammar::{Grammar, Lists, lower};
use sentential_core::notation::Surface;
use std::collections::{BTreeMap, BTreeSet};

/// `is_complete` says that all of `input` could be read. `errors` are the calls of `compile_error!`.
pub fn module(scope: &Scope, input: TokenStream, is_complete: bool, errors: TokenStream) -> TokenStream {
    // Or an import that only the grammar needs would count as unused.
    let words = words(input).into_values().map(|word| user_code::quiet(code!(#word)));
    // rustc says nothing of the missing names of a module with a `compile_error!` in it, nor of any use of such a name.
    let mentions = code!(#errors #[allow(deprecated)] mod __mentions { #(use super::#words as _;)* });
    let contents = match is_complete.then(|| lower(scope.surface, Lists::LeftRecursive)) {
        Some(Ok(grammar)) => module::contents(scope, signatures(scope, &grammar)),
        _ => {
            // A glob import brings only the names that are declared.
            let names = likely_names(scope.surface).into_iter().map(local);
            code!(use super::*; #(pub use self::__missing as #names;)*)
        }
    };
    module::declare(scope, TokenStream::new(), code!(#contents #mentions))
}

fn signatures(scope: &Scope, grammar: &Grammar) -> Items {
    let mut items = derived::items(scope, grammar);
    for (index, &rule) in grammar.entries.iter().enumerate() {
        let bodies = std::array::from_fn(|_| code!(::core::unreachable!()));
        let ty = scope.ty(&grammar.rules[rule].ty, &grammar.values, &[]);
        items.parser.extend(entries::functions(scope, index, &ty, bodies));
    }
    items
}

/// The derived types and the entry modules.
fn likely_names(surface: &Surface) -> BTreeSet<String> {
    let types = surface.rules.iter().filter(|rule| rule.ty.is_none()).map(|rule| camel_case(&rule.name.text));
    types.chain(surface.entries().map(|rule| snake_case(&rule.name.text))).collect()
}

/// Each identifier that is no keyword, once.
fn words(input: TokenStream) -> BTreeMap<String, Ident> {
    let is_name = |word: &Ident| word != "gen" && word != "$crate" && syn::parse2::<Ident>(code!(#word)).is_ok();
    let (mut words, mut pending) = (BTreeMap::new(), Vec::from_iter(input));
    while let Some(token) = pending.pop() {
        match token {
            TokenTree::Group(group) => pending.extend(group.stream()),
            TokenTree::Ident(word) if is_name(&word) => _ = words.insert(word.to_string(), word),
            _ => {}
        }
    }
    words
}
