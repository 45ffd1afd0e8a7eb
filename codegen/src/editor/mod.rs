//! What `grammar!` expands to in rust-analyzer: the module's interface and the user's code, but no parser.
//!
//! rust-analyzer finds what a token of the grammar means by looking for its span in the expansion. So here a name
//! has a span of the user's only where the user wrote that name.
//!
//! | Span of a definition | Going to the definition | Renaming |
//! |---|---|---|
//! | The user's token itself | leads there | changes it, and all tokens that refer to it |
//! | [`Scope::blame`] of a place | leads there | is refused |
//!
//! A *use* must never have the second kind of span: a rename would write the new name over the macro's own.
//!
//! To complete a word, rust-analyzer expands the grammar again with a marker in that word, and expects the two
//! expansions to agree up to it. So text that may quote the word, as comments and errors do, comes last.

mod code;
mod links;
mod names;

use crate::entries::function_name;
use crate::module::{self, Items};
use crate::scope::{Scope, local};
use crate::{definitions, entries, export, streams, user_code};
use links::Links;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use sentential_core::grammar::names::{camel_case, snake_case};
use sentential_core::grammar::{Grammar, lower_despite_errors};
use sentential_core::ids::RuleId;
use sentential_core::notation::rust::{self, Read, is_punct};
use std::collections::BTreeSet;

/// `None` if too little of the grammar can be read.
pub fn module(read: &mut Read) -> Option<TokenStream> {
    read.pending.is_none().then_some(())?;
    let surface = rust::with_placeholders(&read.partial, &mut read.places);
    let mut grammar = lower_despite_errors(&surface)?;
    let links = Links::new(&read.module, &surface, &read.places, &mut grammar);
    let scope = &Scope::for_editor(&read.module, &surface, &read.places, links.pinned.clone());
    let names = names::Names::new(scope, &links, &mut grammar);
    let (mentions, definitions) = (names.mentions(), names.definitions(&grammar));
    let entries = grammar.entries.iter().enumerate().map(|(index, &rule)| entry(scope, &links, &grammar, index, rule));
    let mut items = Items { entries: entries.collect(), ..definitions::items(scope, &grammar) };
    items.actions = code::function(scope, &grammar);
    items.parser.extend(code!(
        pub(super) struct __Parser;
    ));
    let contents = module::contents(scope, items);
    // This keyword gets the colour of one, and has no documentation that a hover would show.
    let keywords = read.keywords.iter().map(|&span| Ident::new("macro_rules", span));
    let export = export::module(scope, read, Some(&grammar));
    let in_code = names.mentions_in_code();
    let contents = code!(#mentions #contents #definitions #in_code #(#keywords! __keyword { () => {} })* #export);
    let contents = if rust::words(read.own_tokens.clone()).contains("super") {
        user_code::with_own_supers(contents)
    } else {
        contents
    };
    Some(module::declare(scope, code!(#[allow(nonstandard_style)]), contents))
}

/// An entry module. rust-analyzer renames a module whatever its span, but no alias. So only a namesake is no alias.
fn entry(scope: &Scope, links: &Links, grammar: &Grammar, index: usize, rule: RuleId) -> TokenStream {
    let rule = &grammar.rules[rule];
    let bodies = std::array::from_fn(|_| code!(__rt::unreachable()));
    let value = scope.ty(&rule.ty, &grammar.values, &[]);
    let mut functions = entries::functions(scope, index, &value, bodies);
    functions.extend(streams::items(scope, index, &value, None, code!(__rt::unreachable())));
    // `Stream` must not hide a type of the user's.
    let taken = rust::words(functions.clone()).contains("Stream").then_some("Stream");
    let functions = user_code::rename_paths(functions, &|name| {
        let function = entries::FUNCTIONS.into_iter().find(|function| function_name(index, function) == *name)?;
        (taken != Some(function)).then_some(())?;
        let mut function = scope.definition(function, rule.place);
        function.set_span(Span::mixed_site().located_at(function.span()));
        Some(code!(#function))
    });
    let (contents, name) = (with_short_paths(user_code::one_module_deeper(functions)), &rule.name);
    let name = name.trim_matches(['<', '>']);
    let (outer, hidden) = (links::entry_holder(index), module::hide("input tokens"));
    let is_namesake = links.namesakes.get(name).is_some_and(|owners| owners.contains(&outer));
    let text = if is_namesake { name.to_owned() } else { camel_case(name) };
    let [module, alias] = [&text, &snake_case(name)].map(|text| scope.name(text, rule.place));
    let defined = if links.pinned.contains(&rule.place) { module.clone() } else { scope.definition(&text, rule.place) };
    let docs = format!("Parses `{}`.", camel_case(name));
    code!(pub use #outer::#module as #alias; mod #outer { use super::__names; #[doc = #docs] pub mod #defined { #hidden #contents } })
}

/// The items, and imports for them. A hover shows a signature as it is spelt, so `__rt::Span` becomes `Span`, unless
/// they have another of that name.
fn with_short_paths(items: TokenStream) -> TokenStream {
    let others = rust::words(user_code::rewrite(items.clone(), &mut |at| Some((code!(), long_path(at.rest)?.1))));
    let mut imports = BTreeSet::new();
    let items = user_code::rewrite(items, &mut |at| {
        let (name, length) = long_path(at.rest).filter(|(name, _)| !others.contains(&name.to_string()))?;
        imports.extend((!is_punct(&at.rest[0], ':')).then(|| name.to_string()));
        Some((code!(#name), length))
    });
    let imports = imports.into_iter().map(local);
    code!(use super::__names::{*, __rt}; use __rt::{#(#imports),*}; #items)
}

/// The last name of `__rt::Name` or `::core::primitive::name`, and the number of its tokens.
fn long_path(tokens: &[TokenTree]) -> Option<(Ident, usize)> {
    use TokenTree::{Ident, Punct};
    match tokens {
        [Ident(first), Punct(_), Punct(_), Ident(name), ..] if first == "__rt" => Some((name.clone(), 4)),
        [Punct(_), Punct(_), Ident(first), Punct(_), Punct(_), Ident(second), Punct(_), Punct(_), Ident(name), ..]
            if first == "core" && second == "primitive" =>
        {
            Some((name.clone(), 9))
        }
        _ => None,
    }
}
