//! The signatures of the four functions of an entry point.

use crate::scope::{Scope, local, number};
use proc_macro2::TokenStream;

/// What an entry module has. `streams` makes the last two.
pub const FUNCTIONS: [&str; 6] = ["parse", "parse_prefix", "recover", "tree", "stream", "Stream"];

const DOCS: [&str; 4] = [
    "Parses the whole input.\n\n# Errors\n\nThe first syntax error; if there is none, the error of an action.",
    "Parses up to the first token that cannot continue, and gives the offset where the parsed text ends.\n\n\
     # Errors\n\nAs `parse`, if the text before that token is not complete.",
    "Parses the whole input, resuming at the grammar's `error` alternatives, and gives every error.",
    "The lossless parse tree of any input, repaired where it must be, and its errors. It runs no action.",
];

/// `bodies` are in the order of [`FUNCTIONS`]. They have `input`, `tokens` with `extern token`, and the header's arguments.
pub fn functions(scope: &Scope, entry: usize, value: &TokenStream, bodies: [TokenStream; 4]) -> TokenStream {
    let Scope { generics, where_clause, .. } = scope;
    let (parameters, results) = signatures(scope, value);
    let function = |(index, body): (usize, TokenStream)| {
        let (name, doc, result) = (function_name(entry, FUNCTIONS[index]), DOCS[index], &results[index]);
        // With `inline`, a library compiles only the functions that are called.
        code! {
            #[doc = #doc]
            #[inline]
            pub fn #name #generics(#parameters) -> #result #where_clause { #body }
        }
    };
    bodies.into_iter().enumerate().map(function).collect()
}

/// The parameters of all four functions, and the result of each.
fn signatures(scope: &Scope, value: &TokenStream) -> (TokenStream, [TokenStream; 4]) {
    let (input, error, external) = (scope.input_type(), scope.parse_error(), scope.external().into_iter());
    let item = external.map(|token| match scope.lexer_error() {
        Some(error) => code!((__rt::Result<#token, #error>, ::core::ops::Range<::core::primitive::usize>)),
        None => code!(impl __rt::Item<#token>),
    });
    let arguments = arguments(scope);
    let parameters = code! {
        input: #input
        #(, tokens: impl ::core::iter::IntoIterator<Item = #item>)*
        #arguments
    };
    let results = [
        code!(__rt::Result<#value, #error>),
        code!(__rt::Result<(#value, ::core::primitive::usize), #error>),
        code!((__rt::Option<#value>, __rt::Vec<#error>)),
        code!((__rt::Tree<'input>, __rt::Vec<#error>)),
    ];
    (parameters, results)
}

/// `parse_prefix` and `recover` for any `entry`, whose value `__pick` takes out of the `results` of a run.
pub fn shared(scope: &Scope, results: &TokenStream, [prefix, recover]: [TokenStream; 2]) -> TokenStream {
    let (parameters, [_, of_prefix, of_recover, _]) = signatures(scope, &code!(__Value));
    let parameters = code!(entry: ::core::primitive::usize, __pick: impl ::core::ops::FnOnce(#results) -> __rt::Option<__Value>, #parameters);
    code! {
        #[inline]
        fn prefix<__Value>(#parameters) -> #of_prefix { #prefix }
        #[inline]
        fn recover<__Value>(#parameters) -> #of_recover { #recover }
    }
}

/// The calls of the [`shared`] functions, for the entry point whose value the closure `result` picks.
pub fn shared_calls(scope: &Scope, entry: usize, result: &TokenStream) -> [TokenStream; 2] {
    let (parser, entry, tokens) = (scope.parser_path(), number(entry), scope.external().map(|_| code!(tokens,)));
    let names = scope.module.arguments.iter().map(|argument| argument_name(&argument.name));
    let arguments = code!(#entry, |results| results.and_then(#result), input, #tokens #(#names),*);
    [code!(#parser::prefix(#arguments)), code!(#parser::recover(#arguments))]
}

/// The header's arguments as parameters, each after a comma.
pub fn arguments(scope: &Scope) -> TokenStream {
    // These names stand in the documentation, but must not be the ones that actions see.
    let names = scope.module.arguments.iter().map(|argument| argument_name(&argument.name));
    let types = scope.argument_types();
    code!(#(, #names: #types)*)
}

/// What an entry point's functions call one of the header's arguments.
pub fn argument_name(name: &proc_macro2::Ident) -> proc_macro2::Ident {
    // The functions have these themselves, and the text that `sentential expand` writes has no hygiene.
    let is_taken = ["entry", "failure", "input", "language", "reasons", "tokens"].iter().any(|taken| name == taken);
    let mut name = if is_taken { quote::format_ident!("{name}_") } else { name.clone() };
    name.set_span(proc_macro2::Span::call_site());
    name
}

/// The name of an entry point's function among the items.
pub fn function_name(entry: usize, function: &str) -> proc_macro2::Ident {
    local(format!("__{function}_{entry}"))
}
