//! The signatures of the four functions of an entry point.

use crate::module::function_name;
use crate::scope::Scope;
use proc_macro2::TokenStream;

pub const FUNCTIONS: [&str; 4] = ["parse", "parse_prefix", "recover", "tree"];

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
    let (input, error, external) = (scope.input_type(), scope.parse_error(), scope.external().into_iter());
    let item = external.map(|token| match scope.lexer_error() {
        Some(error) => code!((__rt::Result<#token, #error>, ::core::ops::Range<::core::primitive::usize>)),
        None => code!(impl __rt::Item<#token>),
    });
    // These names stand in the documentation, but must not be the ones that actions see.
    let names = scope.module.arguments.iter().map(|argument| argument_name(&argument.name));
    let types = scope.argument_types();
    let parameters = code! {
        input: #input
        #(, tokens: impl ::core::iter::IntoIterator<Item = #item>)*
        #(, #names: #types)*
    };
    let results = [
        code!(__rt::Result<#value, #error>),
        code!(__rt::Result<(#value, ::core::primitive::usize), #error>),
        code!((__rt::Option<#value>, __rt::Vec<#error>)),
        code!((__rt::Tree<'input>, __rt::Vec<#error>)),
    ];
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

pub fn argument_name(name: &proc_macro2::Ident) -> proc_macro2::Ident {
    let mut name = name.clone();
    name.set_span(proc_macro2::Span::call_site());
    name
}
