//! What `grammar!` expands to. Use it through the `sentential` crate: nothing here is a stable interface.
//!
//! It turns the results of `sentential-core` into tokens and compiler errors, and decides nothing itself.
#![doc(hidden)]

/// `quote!`, with locals and labels that the user's code cannot see.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod actions;
mod arena;
mod build;
mod derived;
mod descent;
mod detach;
mod diagnostics;
mod docs;
mod driver;
mod entries;
mod features;
mod general;
mod hooks;
mod lexer;
mod module;
mod parser;
mod recognizer;
mod scope;
mod stacks;
mod stub;
mod user_code;
mod visit;
mod written;

use proc_macro2::TokenStream;
use sentential_core::notation::rust::{self, Read};
use sentential_core::{compile, explain};

pub use diagnostics::Error;
pub use features::Features;

pub struct Expansion {
    /// With errors, their calls of `compile_error!` and a module that only has the signatures.
    pub tokens: TokenStream,
    pub errors: Vec<Error>,
}

pub fn expand(input: TokenStream) -> Expansion {
    expand_with(input, Features { arena: true, serde: true }, &Error::to_compile_error)
}

/// `report` makes the call of `compile_error!` for an error.
pub fn expand_with(input: TokenStream, features: Features, report: &dyn Fn(&Error) -> TokenStream) -> Expansion {
    let Read { surface, partial, module, places, mut diagnostics } = rust::read(input.clone());
    let checked = surface.as_ref().and_then(|surface| {
        let (checked, found) = explain::diagnose(surface, surface.header.algorithm);
        diagnostics.extend(found);
        checked
    });
    let missing_serde = || features.missing_serde(&checked.as_ref()?.grammar.values);
    let missing = features.missing_arena(&partial.header).or_else(missing_serde);
    // Without the feature, the types would bring errors of their own.
    let (is_complete, checked) = (surface.is_some() && missing.is_none(), checked.filter(|_| missing.is_none()));
    diagnostics.extend(missing);
    let errors = diagnostics::errors(&diagnostics, &places);
    let mut tokens = diagnostics::warnings(&diagnostics, &places);
    let reports: TokenStream = errors.iter().map(report).collect();
    if let Some(header) = &module {
        let scope = scope::Scope::new(header, &partial, &places);
        tokens.extend(match &checked {
            Some(checked) => {
                let parser = compile::parser(checked);
                let docs = docs::module(&partial, checked, &parser);
                module::declare(&scope, docs, module::contents(&scope, parser::items(&scope, checked, &parser)))
            }
            None => stub::module(&scope, input, is_complete, reports),
        });
    } else {
        tokens.extend(reports);
    }
    Expansion { tokens, errors }
}
