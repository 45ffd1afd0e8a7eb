//! What a grammar with errors still declares, so that its callers bring no errors of their own.

use crate::module::{self, Items};
use crate::scope::{Scope, local};
use crate::{definitions, entries, streams};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use sentential_core::grammar::names::{camel_case, snake_case, variant_for_token};
use sentential_core::grammar::{Grammar, Lists, lower};
use sentential_core::notation::rust::{self, is_punct};
use sentential_core::notation::{Surface, Term, TermKind};
use std::collections::{BTreeMap, BTreeSet};

/// `is_complete` says that all of `input` could be read. `errors` are the calls of `compile_error!`.
pub fn module(scope: &Scope, input: TokenStream, is_complete: bool, errors: TokenStream) -> TokenStream {
    let mentions = mentions(input.clone(), errors);
    if let Some(Ok(grammar)) = is_complete.then(|| lower(scope.surface, Lists::LeftRecursive)) {
        let contents = module::contents(scope, signatures(scope, &grammar));
        return module::declare(scope, TokenStream::new(), code!(#contents #mentions));
    }
    // A glob import brings only the names that are declared, and none from an enum that is missing.
    let (names, variants) = (likely_names(scope.surface).into_iter().map(local), likely_variants(scope.surface, input));
    // A missing name would not hide what the glob brings, such as the grammar's own module.
    let functions = entries::FUNCTIONS.map(local);
    let functions = code!(#(pub use super::__missing as #functions;)*);
    let entries = BTreeSet::from_iter(scope.surface.entries().map(|rule| snake_case(&rule.name.text)));
    let entries = entries.into_iter().map(local);
    let contents = code! {
        use super::*;
        #(pub mod #entries { #functions })*
        #(pub use self::__missing as #names;)*
        pub mod __variants { #(pub use super::__missing as #variants;)* }
        #mentions
    };
    let (declared, name) = (module::declare(scope, TokenStream::new(), contents), &scope.module.name);
    let is_certain =
        !rust::words(scope.module.attributes.clone()).iter().any(|word| word == "cfg" || word == "deprecated");
    let import = is_certain.then(|| code!(use #name::__variants::*;));
    code!(#declared #import)
}

/// Callers may name any module, so the errors must stand in the enclosing one too. rustc shows equal errors once.
pub fn without_header(input: TokenStream, errors: TokenStream) -> TokenStream {
    let mentions = mentions(input, errors.clone());
    code!(#errors const _: () = { mod __grammar { use super::*; #mentions } };)
}

fn mentions(input: TokenStream, errors: TokenStream) -> TokenStream {
    // Or an import that only the grammar needs would count as unused.
    let words = words(input).into_values().map(|mut word| {
        // At the user's place, an editor would take it for a use that it can rename.
        word.set_span(Span::mixed_site());
        word
    });
    // rustc says nothing of the missing names of a module with a `compile_error!` in it, nor of any use of such a name.
    code!(#errors #[allow(deprecated)] mod __mentions { #(use super::#words as _;)* })
}

/// The names after `=>`, also in rules that could not be read, and those that lone symbols give.
fn likely_variants(surface: &Surface, input: TokenStream) -> Vec<Ident> {
    let tokens = Vec::from_iter(input);
    let given = tokens.windows(3).filter_map(|window| match window {
        [a, b, TokenTree::Ident(name)] if is_punct(a, '=') && is_punct(b, '>') => Some(name.to_string()),
        _ => None,
    });
    let alternatives = surface.rules.iter().filter(|rule| rule.ty.is_none()).flat_map(|rule| &rule.alternatives);
    let natural = alternatives.filter_map(|alternative| match &alternative.terms[..] {
        [Term { kind: TermKind::Name { name, .. }, .. }] => Some(name.text.clone()),
        [Term { kind: TermKind::Literal(literal), .. }] => String::from_utf8(literal.bytes.clone()).ok(),
        _ => None,
    });
    let given = given.filter(|name| name.starts_with(char::is_uppercase) && name != "Self");
    let names: BTreeSet<String> = given.chain(natural.filter_map(|name| variant_for_token(&name))).collect();
    names.into_iter().map(local).collect()
}

fn signatures(scope: &Scope, grammar: &Grammar) -> Items {
    let mut items = definitions::items(scope, grammar);
    for (index, &rule) in grammar.entries.iter().enumerate() {
        let bodies = std::array::from_fn(|_| code!(::core::unreachable!()));
        let ty = scope.ty(&grammar.rules[rule].ty, &grammar.values, &[]);
        items.parser.extend(entries::functions(scope, index, &ty, bodies));
        items.parser.extend(streams::items(scope, index, &ty, None, code!(::core::unreachable!())));
    }
    items
}

/// Those of the derived types.
fn likely_names(surface: &Surface) -> BTreeSet<String> {
    let types = surface.rules.iter().filter(|rule| rule.ty.is_none()).map(|rule| camel_case(&rule.name.text));
    types.filter(|name| surface.entries().all(|rule| snake_case(&rule.name.text) != *name)).collect()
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
